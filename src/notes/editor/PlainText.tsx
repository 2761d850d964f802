import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { isComposing, shortcutOf } from "../../ui/keys.ts";
import { useFitHeight } from "../../ui/use-fit-height.ts";
import type { TextProps } from "./text-props.ts";

interface PlainTextProps extends TextProps {
  field: RefObject<HTMLTextAreaElement | null>;
  autoFocus?: boolean;
  onComposing(composing: boolean): void;
}

/** Takes the typing until the rich editor has loaded. */
export function PlainText({
  field,
  label,
  placeholder,
  value,
  language,
  autoFocus,
  onChange,
  onSubmit,
  onEscape,
  onComposing,
}: PlainTextProps) {
  useFitHeight(field, value);
  useLayoutEffect(() => {
    if (!autoFocus) return;
    field.current?.focus({ preventScroll: true });
    field.current?.setSelectionRange(value.length, value.length);
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    const action = !isComposing(event) && { "Mod-Enter": onSubmit, Escape: onEscape }[shortcutOf(event)];
    if (!action) return;
    event.preventDefault();
    action();
  }

  return (
    <textarea
      ref={field}
      class="editor-text"
      dir={language === undefined ? "auto" : "ltr"}
      rows={3}
      // Or the browser writes the text to the disk, to restore its tabs from.
      autocomplete="off"
      aria-label={label}
      placeholder={placeholder}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
      onKeyDown={onKeyDown}
      onCompositionStart={() => onComposing(true)}
      onCompositionEnd={() => setTimeout(onComposing, 0, false)}
    />
  );
}
