import type { ComponentProps } from "preact";
import { useChoice } from "./use-choice.ts";

interface CheckboxProps extends Pick<ComponentProps<"label">, "class" | "style" | "dir" | "children"> {
  /** Its accessible name, if it has no children to name it. */
  label?: string;
  checked: boolean;
  /** If it gives a promise, the click shows until that settles, and a failure is shown. */
  onChange(checked: boolean): unknown;
}

export function Checkbox({ label, checked, onChange, children, ...props }: CheckboxProps) {
  const [shown, choose] = useChoice(checked, onChange);
  return (
    <label {...props}>
      <input
        type="checkbox"
        aria-label={label}
        checked={shown}
        onChange={(event) => choose(event.currentTarget.checked)}
      />
      {children}
    </label>
  );
}
