const MODIFIERS: Record<string, RegExp> = {
  Mod: /^(mod|ctrl|control|cmd|command|meta|⌘)$/,
  Alt: /^(alt|option|⌥|⌃)$/,
  Shift: /^(shift|⇧)$/,
};

/** Reads `Ctrl+Alt+W`, in any order and case, in the form that `shortcutOf` gives. Anything else gives nothing. */
export function readShortcut(text: string): string | undefined {
  const parts = text
    .toLowerCase()
    .trim()
    .split(/\s*[-+]\s*(?=.)/);
  const key = parts.pop() ?? "";
  const held = Object.keys(MODIFIERS).filter((name) => parts.some((part) => MODIFIERS[name]?.test(part)));
  const isShiftAlone = held.includes("Shift") && !held.includes("Mod");
  if (held.length !== parts.length || isShiftAlone || !/^(\S|f\d\d?)$/.test(key)) return undefined;
  // A character alone is text, and must not run a script.
  if (held.length === 0 && key.length === 1) return `Alt-${key}`;
  return [...held, key.length > 1 ? key.toUpperCase() : key].join("-");
}
