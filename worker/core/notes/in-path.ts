import { requireReadable } from "../access/notes.ts";
import type { Call } from "../http/route.ts";
import { requireNote } from "./rows.ts";

/** The note that a request's path names. */

export const ownNote = ({ sql, actor, params }: Call<"{id}">) => requireNote(sql, actor, params.id);
export const readableNote = ({ sql, actor, params }: Call<"{id}">) => requireReadable(sql, actor, params.id);
