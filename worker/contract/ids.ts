const ALPHABET = "23456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
const ID_LENGTH = 22;

/** The shape of every id and username on the wire. */
export const ID_PATTERN = /^[A-Za-z0-9](?:[A-Za-z0-9-]{0,34}[A-Za-z0-9])?$/;

/** About 128 random bits, so that any device can name anything while offline. */
export function randomId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(ID_LENGTH));
  return Array.from(bytes, (byte) => ALPHABET[byte % ALPHABET.length]).join("");
}

export const noteName = (id: string) => `memos/${id}`;
export const attachmentName = (id: string) => `attachments/${id}`;
export const userName = (username: string) => `users/${username}`;

/** The last segment of a resource name: `memos/abc` gives `abc`. */
export const idOf = (name: string) => name.slice(name.lastIndexOf("/") + 1);
/** The first part of an id such as `{note id}/{own id}`. */
export const holderOf = (id: string) => id.slice(0, id.indexOf("/"));

/** The parent of the notes at the top of the tree. */
export const ROOT = "root";
