import { noteName } from "../../../contract/ids.ts";
import { contentsIn } from "../../model/content/contents.ts";
import type { Unlocked } from "../../model/content/unlocked.ts";
import { showNote } from "../../model/write/content/encrypt-note.ts";

const SLICE = { notes: 50, characters: 200_000 };

/** Decrypts notes into memory, in slices between which requests get in. */
export async function openInSlices(vault: Unlocked, ids: number[]): Promise<void> {
  let done = 0;
  while (done < ids.length && !vault.isOver) {
    const slice = ids.slice(done, done + SLICE.notes);
    done += vault.sql.transaction(() => openSome(vault, slice));
    if (done < ids.length) await vault.platform.giveWay();
  }
}

/** Gives how many of them it went through. */
function openSome(vault: Unlocked, ids: number[]): number {
  let count = 0;
  let characters = 0;
  for (const id of ids) {
    characters += openNote(vault, id);
    count++;
    if (characters > SLICE.characters) break;
  }
  return count;
}

/** Decrypts a note into memory if that is due, and gives the length of its envelope. */
export function openNote({ sql, platform }: Unlocked, id: number): number {
  const row = platform.sql.get<{ uid: string; envelope: string | null }>(
    `SELECT uid, envelope FROM open_notes o CROSS JOIN notes n ON n.id = o.note_id LEFT JOIN note_envelopes e ON e.note_id = n.id
     WHERE o.note_id = ? AND is_due = 1`,
    [id],
  );
  // A damaged database may lack the envelope. The note must still get a state, or a query would ask for it for ever.
  const envelope = row?.envelope ?? "";
  const { json, problem = "DAMAGED" } = sql.keyring.open(noteName(row?.uid ?? ""), envelope);
  const contents = json === undefined ? undefined : contentsIn(json);
  if (contents) showNote(sql, id, contents);
  else sql.run("UPDATE open_notes SET is_due = 0, state = ? WHERE note_id = ? AND is_due = 1", [problem, id]);
  return envelope.length;
}
