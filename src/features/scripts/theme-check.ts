/** All the functions by which CSS can fetch. */
const FETCHES = /@import|\b(?:url|src)\((?!\s*["']?\s*(?:data:|#))|\bimage(?:-set)?\(/i;

const unescaped = (css: string) =>
  css.replace(/\\(?:([\da-f]{1,6})(?:\r\n|\s)?|(.))/gis, (_, hex?: string, char = "") =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : char,
  );

/** Selectors that load a picture could spell out a note to another host. Comments count too: telling them from strings takes a parser. */
export const loadsSomething = (css: string) => FETCHES.test(unescaped(css));
