import "./button.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentProps } from "preact";

type NativeProps = Omit<ComponentProps<"button">, "class" | "icon">;

interface ButtonProps extends NativeProps {
  variant?: "primary" | "outline" | "quiet" | "danger";
  icon?: LucideIcon;
}

export function Button({ variant = "outline", icon: Icon, children, ...props }: ButtonProps) {
  return (
    <button type="button" class={`button ${variant}`} {...props}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({ icon: Icon, label, ...props }: NativeProps & { icon: LucideIcon; label: string }) {
  return (
    <button type="button" class="button quiet icon" aria-label={label} title={label} {...props}>
      <Icon />
    </button>
  );
}
