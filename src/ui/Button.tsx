import "./button.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentProps } from "preact";

type NativeProps = Omit<ComponentProps<"button">, "class" | "icon">;

interface ButtonProps extends NativeProps {
  variant?: "primary" | "outline" | "quiet" | "danger";
  icon?: LucideIcon;
  /** It takes no press for now. Unlike a disabled button, it keeps the focus. */
  busy?: boolean;
}

const ignorePress = (event: Event) => event.preventDefault();

export function Button({ variant = "outline", icon: Icon, busy, children, ...props }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${variant}`}
      {...props}
      {...(busy && { "aria-disabled": true, onClick: ignorePress })}
    >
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
