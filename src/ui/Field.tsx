import "./field.css";
import type { Signal } from "@preact/signals";
import { Eye, EyeOff } from "lucide-preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { t } from "../locales/i18n.ts";
import { IconButton } from "./Button.tsx";

interface FieldProps {
  label: string;
  value: Signal<string>;
  type?: "text" | "email" | "password" | "url" | "number" | "datetime-local";
  min?: number | string;
  max?: number | string;
  step?: "any";
  minLength?: number;
  maxLength?: number;
  placeholder?: string;
  required?: boolean;
  autofocus?: boolean;
  /** For a field that appears in a dialog or a page that is open already, where `autofocus` does nothing. */
  takesFocus?: boolean;
  spellcheck?: boolean;
  autocomplete?: string;
  autocapitalize?: "off";
  inputmode?: "url";
  /** The id of a list of suggestions. */
  list?: string;
}

export const Field = (props: FieldProps) =>
  props.type === "password" ? <PasswordField {...props} /> : <LabelledInput {...props} />;

function PasswordField(props: FieldProps) {
  const [isShown, setShown] = useState(false);
  return (
    <div class="password-field">
      {/* A spelling checker may send what it sees to a server. */}
      <LabelledInput {...props} type={isShown ? "text" : "password"} autocapitalize="off" spellcheck={false} />
      <IconButton
        icon={isShown ? EyeOff : Eye}
        label={isShown ? t("Hide what is typed") : t("Show what is typed")}
        // The field keeps the focus, and a phone its keyboard.
        onMouseDown={(event) => event.preventDefault()}
        onClick={() => setShown(!isShown)}
      />
    </div>
  );
}

function LabelledInput({ label, value, type = "text", takesFocus, ...props }: FieldProps) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (takesFocus) input.current?.focus();
  }, [takesFocus]);
  return (
    <label class="field">
      <span>{label}</span>
      <input
        ref={input}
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
