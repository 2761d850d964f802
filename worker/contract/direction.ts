/** Hebrew, Arabic, Syriac, Thaana, N'Ko and their neighbours, with their presentation forms, and Adlam. */
export const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{1e900}-\u{1e95f}]/u;

/**
 * The way that a text's first letter runs. Unlike `dir="auto"` it has no answer for a text without letters, which
 * then runs as what is around it.
 */
export function directionOf(text: string): "ltr" | "rtl" | undefined {
  const letter = /\p{L}/u.exec(text)?.[0];
  return letter ? (RIGHT_TO_LEFT.test(letter) ? "rtl" : "ltr") : undefined;
}
