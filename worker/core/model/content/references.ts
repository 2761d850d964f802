/** In JSON, a reference at the start of a line follows the letter of `\n`. */
const REFERENCE = /(?:\b|(?<=\\n))(attachments|memos)\/([A-Za-z\d-]{1,36})/g;

/** Gives a text in which each reference to a note or an attachment has the id that `idFor` gives. */
export const replaceReferences = (text: string, idFor: (collection: "attachments" | "memos", id: string) => string) =>
  text.replace(REFERENCE, (_, collection, id) => `${collection}/${idFor(collection, id)}`);
