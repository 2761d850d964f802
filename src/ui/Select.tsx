import "./field.css";
import { useChoice } from "./use-choice.ts";

interface SelectProps<Value extends string> {
  label: string;
  value: Value;
  /** Each value's label. */
  options: Record<Value, string>;
  /** If it gives a promise, the choice shows until that settles, and a failure is shown. */
  onChange(value: Value): unknown;
}

export function Select<Value extends string>({ label, value, options, onChange }: SelectProps<Value>) {
  const [shown, choose] = useChoice(value, onChange);
  return (
    <select
      class="input"
      aria-label={label}
      value={shown}
      onChange={(event) => choose(event.currentTarget.value as Value)}
    >
      {Object.entries<string>(options).map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}
