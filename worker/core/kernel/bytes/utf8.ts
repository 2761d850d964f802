const encoder = new TextEncoder();
const decoder = new TextDecoder();
const exactDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The most bytes that a text can need. */
export const roomFor = (text: string) => 3 * text.length;

/** A lone surrogate becomes U+FFFD. */
export const utf8 = (text: string): Uint8Array<ArrayBuffer> => encoder.encode(text);

/** For files: drops a byte order mark, and gives U+FFFD for what is not UTF-8. */
export const fromUtf8 = (bytes: Uint8Array) => decoder.decode(bytes);

/** For stored text, in which a U+FEFF at the start is a character like any other. */
export const fromStoredUtf8 = (bytes: Uint8Array) => exactDecoder.decode(bytes);
