export const isApple = () => /Mac|iPhone|iPad/.test(navigator.platform);

/** Safari reports the Enter that confirms an IME candidate by key code alone. */
export const isComposing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

const isOneCharacter = (key = "") => /^.$/u.test(key);

/**
 * The shortcut that an event makes, such as `Mod-Shift-k`. Shift counts only beside Mod: alone it is part of typing `?` or `#`.
 * Apple's Option key types characters, so there Control and a character make the shortcut that Alt makes elsewhere.
 */
export function shortcutOf(event: KeyboardEvent): string {
  const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
  if (isOptionCharacter(event)) return key;
  const name = keyName(event);
  const isControlAlone = ctrlKey && !metaKey && !shiftKey && !altKey;
  if (isApple() && isControlAlone && isOneCharacter(key)) return `Alt-${name}`;
  const hasMod = ctrlKey || metaKey;
  return [hasMod && "Mod", altKey && "Alt", hasMod && shiftKey && "Shift", name].filter(Boolean).join("-");
}

/** On a Cyrillic or Greek layout, and for an accent's key, a shortcut goes by the key's place. */
function keyName({ key = "", code }: KeyboardEvent): string {
  const name = /^(\P{ASCII}|Dead)$/u.test(key) && code.startsWith("Key") ? code.slice(3) : key;
  return name.length === 1 ? name.toLowerCase() : name;
}

function isOptionCharacter({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return isApple() && altKey && !ctrlKey && !metaKey && isOneCharacter(key);
}

/** Such a key belongs to the one that follows it. A dead key is an accent, unless Command is held. */
export function isModifier({ key, metaKey }: KeyboardEvent): boolean {
  return ["Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock"].includes(key) || (key === "Dead" && !metaKey);
}

/** What the key would type into a field. */
export function characterOf(event: KeyboardEvent): string | undefined {
  const { key, ctrlKey, metaKey, altKey } = event;
  // Windows reports AltGr as Ctrl+Alt.
  const isAltGrCharacter = altKey && ctrlKey && !metaKey && /^[^a-z\d\s]$/iu.test(key);
  if ((ctrlKey || metaKey || altKey) && !isAltGrCharacter && !isOptionCharacter(event)) return undefined;
  if (key === "Enter") return "\n";
  return isOneCharacter(key) ? key : undefined;
}
