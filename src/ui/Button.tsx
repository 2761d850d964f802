import "./button.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentProps } from "preact";
import { pressOnce } from "./double-click.ts";

type NativeProps = Omit<ComponentProps<"button">, "class" | "icon">;

interface ButtonProps extends NativeProps {
  variant?: "primary" | "outline" | "quiet" | "danger";
  icon?: LucideIcon;
  /** It takes no press for now. Unlike a disabled button, it keeps the focus. */
  busy?: boolean;
}

const ignorePress = (event: Event) => event.preventDefault();

const once = (onClick: NativeProps["onClick"]): NativeProps["onClick"] =>
  onClick && ((event) => pressOnce(event, onClick));

export function Button({ variant = "outline", icon: Icon, busy, onClick, children, ...props }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${variant}`}
      onClick={once(onClick)}
      {...props}
      {...(busy && { "aria-disabled": true, onClick: ignorePress })}
    >
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({
  icon: Icon,
  label,
  onClick,
  ...props
}: NativeProps & { icon: LucideIcon; label: string }) {
  return (
    <button type="button" class="button quiet icon" aria-label={label} title={label} onClick={once(onClick)} {...props}>
      <Icon />
    </button>
  );
}
