/** Safari reports the Enter that confirms an IME candidate by key code alone. */
export const isComposing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

/** The stroke that an event makes. Shift counts only beside Mod: alone it is part of typing `?` or `#`. */
export function strokeOf({ key = "", code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  // On a Cyrillic or Greek layout, a shortcut goes by the key's place.
  const name = /^\P{ASCII}$/u.test(key) && code.startsWith("Key") ? code.slice(3) : key;
  const mod = ctrlKey || metaKey;
  return `${mod ? "Mod-" : ""}${altKey ? "Alt-" : ""}${mod && shiftKey ? "Shift-" : ""}${name.length === 1 ? name.toLowerCase() : name}`;
}
