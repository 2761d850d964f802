import { withKey } from "../../../contract/attribute-keys.ts";
import { isVisual } from "../../../contract/note-types.ts";
import { ownAttributes } from "../../attributes/rows.ts";
import { type NoteRow, readBody } from "../../notes/rows.ts";
import type { ImportedNote } from "../items.ts";
import type { Ledger } from "./ledger.ts";

/**
 * Earlier releases kept Trilium's visual notes as files with the label `triliumType`, and its places as the label `geolocation`.
 * Gives the note that is here with what it lacks, whatever the dates say; or "beside", if it has a text that would be in the way.
 */
export function upgrade(
  { transaction: { sql } }: Ledger,
  note: ImportedNote,
  here: NoteRow,
): ImportedNote | "beside" | undefined {
  const isShown = !!note.type && isVisual(note.type);
  if ((!isShown && !note.location) || here.state === "DELETED") return undefined;
  const body = readBody(sql, here.id);
  const hasLabel = (key: string) => withKey(ownAttributes(sql, here.id), key).length > 0;
  const gainsBody = isShown && !isVisual(body.type) && hasLabel("triliumType");
  const gainsPlace = !!note.location && !body.location && hasLabel("geolocation");
  if (gainsBody && body.content.trim()) return "beside";
  if (!gainsBody && !gainsPlace) return undefined;
  const { state, createTime, updateTime, editTime, pinned } = here;
  return {
    ...{ ...note, ...body, state, createTime, updateTime, editTime: editTime ?? undefined, pinned: pinned === 1 },
    ...(gainsBody && { type: note.type, content: note.content }),
    location: body.location ? JSON.parse(body.location) : note.location,
    parsed: undefined,
  };
}
