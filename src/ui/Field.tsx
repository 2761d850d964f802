import "./field.css";
import type { Signal } from "@preact/signals";

interface FieldProps {
  label: string;
  value: Signal<string>;
  type?: "text" | "email" | "password" | "url" | "number" | "datetime-local";
  min?: number | string;
  max?: number | string;
  step?: "any";
  maxLength?: number;
  placeholder?: string;
  required?: boolean;
  autofocus?: boolean;
  autocomplete?: string;
  autocapitalize?: "off";
  inputmode?: "url";
  /** The id of a list of suggestions. */
  list?: string;
}

export function Field({ label, value, type = "text", ...props }: FieldProps) {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        class="input"
        dir="auto"
        autocomplete="off"
        // Preact types each kind of input apart, though these take the same attributes.
        type={type as "text"}
        value={value.value}
        onInput={(event) => {
          value.value = event.currentTarget.value;
        }}
        onFocus={({ currentTarget, relatedTarget }) =>
          props.autofocus && !currentTarget.form?.contains(relatedTarget as Node) && currentTarget.select()
        }
        {...props}
      />
    </label>
  );
}
