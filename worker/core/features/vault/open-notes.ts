import { noteName } from "../../../contract/ids.ts";
import { contentsIn } from "../../model/content/contents.ts";
import { readClear, type Unlocked } from "../../model/content/unlocked.ts";
import { attachmentsOf } from "../../model/files/rows.ts";
import { showNote } from "../../model/write/seal-note.ts";

const SLICE = { notes: 50, characters: 200_000 };

/** Decrypts notes into memory, in slices between which requests get in. */
export async function openNotes(vault: Unlocked, ids: number[]): Promise<void> {
  for (let done = 0; done < ids.length; ) {
    if (done > 0) await vault.platform.giveWay();
    done += await openSome(vault, ids.slice(done, done + SLICE.notes));
  }
}

/** Gives how many of them it went through. */
function openSome(vault: Unlocked, ids: number[]): Promise<number> {
  const keyCount = vault.keys.byId.size;
  return readClear(vault, (sql) => {
    // A key that has come meanwhile may open what was just found closed.
    if (vault.keys.byId.size !== keyCount) return 0;
    const opened = [];
    let count = 0;
    let characters = 0;
    for (const id of ids) {
      if (characters > SLICE.characters) break;
      count++;
      const row = sql.get<{ uid: string; envelope: string }>(
        `SELECT uid, envelope FROM open_notes o CROSS JOIN notes n ON n.id = o.note_id CROSS JOIN note_envelopes e ON e.note_id = n.id
         WHERE o.note_id = ? AND is_due = 1`,
        [id],
      );
      if (!row) continue;
      characters += row.envelope.length;
      // Their names are searched with the note.
      attachmentsOf(sql, id);
      opened.push({ id, ...sql.clear.open(noteName(row.uid), row.envelope) });
    }
    if (sql.clear.isWaiting()) return 0;
    const notes = opened.map(({ json, ...rest }) => ({
      ...rest,
      contents: json === undefined ? undefined : contentsIn(json),
    }));
    sql.transaction(() => {
      for (const { id, contents, problem = "DAMAGED" } of notes) {
        if (contents) showNote(sql, id, contents);
        else sql.run("UPDATE open_notes SET is_due = 0, state = ? WHERE note_id = ?", [problem, id]);
      }
    });
    return count;
  });
}
