/** Safari reports the Enter that confirms an IME candidate by key code alone. */
export const isComposing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

/** The letters that Polish, Romanian and Baltic layouts type with a Mac's Option key. */
const OPTION_LETTERS = /^[óąćęłńśźżășțāčēģīķļņšūž]$/iu;

/** The stroke that an event makes. Shift counts only beside Mod: alone it is part of typing `?` or `#`. */
export function strokeOf({ key = "", code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  // On a Cyrillic or Greek layout, and with a Mac's Option key, a shortcut goes by the key's place.
  const isForeign = /^\P{ASCII}$/u.test(key) || (altKey && key === "Dead");
  const isTyping = altKey && !ctrlKey && !metaKey && OPTION_LETTERS.test(key);
  const name = isForeign && !isTyping && code.startsWith("Key") ? code.slice(3) : key;
  const mod = ctrlKey || metaKey;
  return `${mod ? "Mod-" : ""}${altKey ? "Alt-" : ""}${mod && shiftKey ? "Shift-" : ""}${name.length === 1 ? name.toLowerCase() : name}`;
}

/** Such a key belongs to the one that follows it. A dead key is an accent, but with Alt it can be a shortcut. */
export function isModifier({ key, altKey }: KeyboardEvent): boolean {
  return ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock"].includes(key) || (key === "Dead" && !altKey);
}

/** What the key would type into a field. */
export function characterOf(event: KeyboardEvent): string | undefined {
  const { key = "", ctrlKey, metaKey, altKey } = event;
  // Windows reports AltGr as Ctrl+Alt. A Mac's Option key types a character other than the key's own.
  const isAltCharacter = altKey && !metaKey && /^[^a-z\d\s]$/iu.test(key);
  if ((ctrlKey || metaKey || altKey) && !isAltCharacter) return undefined;
  if (key === "Enter") return "\n";
  return /^.$/u.test(key) ? key : undefined;
}
