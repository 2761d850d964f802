/** Secrets must not be handed back, and searches are not worth it. */
const WRITING =
  "dialog :is(textarea, input[type=text], input:not([type])):not([role=combobox], .password-field *, [spellcheck=false])";

const typedIn = new WeakSet<EventTarget>();
document.addEventListener("input", ({ target }) => target && typedIn.add(target), true);

/** What has been typed into the open dialog, a field a line. */
export function textInDialog(): string {
  const fields = [...document.querySelectorAll<HTMLInputElement>(WRITING)].filter((field) => typedIn.has(field));
  return fields.map(({ value }) => value).join("\n");
}
