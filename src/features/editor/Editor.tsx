import "./editor.css";
import { useLayoutEffect, useRef } from "preact/hooks";

export interface EditorProps {
  label: string;
  placeholder?: string;
  value: string;
  autoFocus?: boolean;
  onChange(value: string): void;
  /** Ctrl or Cmd with Enter. */
  onSubmit(): void;
  onEscape?(): void;
}

/** Safari reports the Enter that confirms an IME candidate by key code alone. */
export const isComposing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

export function Editor({ label, placeholder, value, autoFocus, onChange, onSubmit, onEscape }: EditorProps) {
  const ref = useRef<HTMLTextAreaElement>(null);

  useLayoutEffect(() => {
    if (!autoFocus) return;
    ref.current?.focus({ preventScroll: true });
    ref.current?.setSelectionRange(value.length, value.length);
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event)) return;
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) onSubmit();
    else if (event.key === "Escape" && onEscape) onEscape();
    else return;
    event.preventDefault();
  }

  return (
    <textarea
      ref={ref}
      class="editor-text"
      dir="auto"
      rows={3}
      aria-label={label}
      placeholder={placeholder}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
      onKeyDown={onKeyDown}
    />
  );
}
