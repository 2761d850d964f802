import type { Call } from "../../kernel/http/route.ts";
import { requireReadable } from "./readable-notes.ts";
import { requireNote } from "./rows.ts";

/** The note that a request's path names. */

export const ownNote = ({ sql, actor, params }: Call<"{id}">) => requireNote(sql, actor, params.id);
export const readableNote = ({ sql, actor, params }: Call<"{id}">) => requireReadable(sql, actor, params.id);
