import { decode } from "../../../worker/core/transfer/sync/codec.ts";

const wordsIn = (value) => JSON.stringify(value).match(/\bw\d+x\b/g) ?? [];

const protectedNotes = ({ sql }) => new Set(sql.all("SELECT uid FROM notes WHERE is_protected").map(({ uid }) => uid));

const parentsOf = ({ sql }, uid) =>
  sql
    .all(
      "SELECT parent.uid FROM notes n JOIN placements ON note_id = n.id JOIN notes parent ON parent.id = parent_id WHERE n.uid = ?",
      [uid],
    )
    .map((parent) => parent.uid);

/** Finds the new words that a device tells the server of a note that was protected there when its round began. */
export function createLeakWatch(server) {
  const found = [];
  const told = new Set();
  const protectedAtStart = new Map();

  function learn(value) {
    for (const word of wordsIn(value)) told.add(word);
  }

  return {
    found,
    /** For what was written on the server itself. */
    learn,
    beginRound: (device) => protectedAtStart.set(device, protectedNotes(server)),
    async check(request, device) {
      // A delta may have brought a word in parts.
      for (const { content } of server.sql.all("SELECT content FROM note_bodies")) learn(content.split("\n"));
      if (!request.url.includes("records:push")) return;
      const here = protectedNotes(device);
      const isProtected = (uid) => here.has(uid) && protectedAtStart.get(device)?.has(uid);
      for (const { kind, id, state, deltas } of (await decode(request.clone())).records) {
        const { envelope, unmerged = [], ...fields } = state ?? {};
        const plainEdits = unmerged.flatMap(({ base, edit }) => [base, edit]).filter((text) => text.startsWith("{"));
        // A line break in JSON ends in a letter, which would hide the start of a word.
        const plain = JSON.stringify([fields, plainEdits, deltas?.content]).replace(/\\+n/g, " ");
        const holders = kind === "note" ? [id, ...parentsOf(device, id)] : [fields.note];
        if (envelope || holders.some(isProtected)) {
          for (const word of wordsIn(plain)) if (!told.has(word)) found.push(`${word} in the ${kind} ${id}`);
        }
        learn(plain);
      }
    },
  };
}
