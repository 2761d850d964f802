/**
 * Left alone, FTS5 merges hundreds of pages during one commit in 64, so Satchel merges in small steps of its own. Waiting for 11
 * segments has each entry rewritten less often, and still comes before the 16 at which FTS5 steps in.
 */
export const indexMerges = /* sql */ `
  INSERT INTO note_grams (note_grams, rank) VALUES ('automerge', 0), ('usermerge', 11);
`;
