import { ApiError } from "../../../contract/errors.ts";
import { idOf } from "../../../contract/ids.ts";
import { Note } from "../../../contract/notes.ts";
import type { Call, Middleware, Route } from "../../kernel/http/route.ts";
import { seesClear } from "../../model/content/clear.ts";
import { openNewcomers, type Unlocked } from "../../model/content/unlocked.ts";
import { noteByUid } from "../../model/notes/rows.ts";
import { presentNote } from "../../model/present/note.ts";
import { isQuick } from "./quick-routes.ts";
import { type Session, vaultOf } from "./vault.ts";

type Next = Parameters<Middleware>[2];

/** Shows protected notes to the routes that may see them, while their author has unlocked them. A script never sees them. */
export const withProtectedNotes: Middleware = async (route, request, next) => {
  const vault = vaultOf(request);
  const call = withWritesNoticed(request);
  const wiped = vault.watchWipe();
  const session = seesClear(route) && !call.isScript ? vault.sessionFor(call.actor.id) : undefined;
  const reply = await (session ? answerInTheClear(session, route, call, next) : next(call));
  if (route.method !== "GET") await wiped();
  return reply;
};

function withWritesNoticed(call: Call): Call {
  const vault = vaultOf(call);
  const write: Call["write"] = (work) => {
    // Even a short checksum of protected text would let someone test guesses at it.
    const isSecret = !!vault.unlockedFor(call.actor.id);
    const result = call.write(work, { isSecret });
    if (!call.isScript) vault.touch(call.actor.id);
    return result;
  };
  return { ...call, write };
}

function inTheClear(unlocked: Unlocked, call: Call): Call {
  const { sql } = unlocked;
  const write: Call["write"] = (work) => {
    openNewcomers(unlocked);
    return call.write((transaction) => work({ ...transaction, sql }));
  };
  return { ...call, sql, write };
}

async function answerInTheClear({ unlocked, upkeep }: Session, route: Route, call: Call, next: Next): Promise<unknown> {
  const clearCall = inTheClear(unlocked, call);
  try {
    if (upkeep.isBehind()) {
      const mayGoAhead = upkeep.hasManyDue() && isQuick(route, clearCall);
      if (!mayGoAhead) await unlocked.allOpened();
    }
    if (unlocked.isOver) return next(call);
    openNewcomers(unlocked);
    const tidied = upkeep.watchTidying();
    const reply = await next(clearCall);
    const hasTidied = route.method !== "GET" && (await tidied());
    return hasTidied && route.reply === Note ? asItIsNow(clearCall, reply as Note) : reply;
  } catch (error) {
    // The vault locked while the request was under way. What needs no key, such as saving a plain note, must not fail for that.
    if (unlocked.isOver && error instanceof ApiError && error.reason === "VAULT_LOCKED") return next(call);
    throw error;
  }
}

/** Encrypting a note's files has changed them, and its etag. */
function asItIsNow(call: Call, reply: Note): Note {
  const note = noteByUid(call.sql, idOf(reply.name));
  return note ? presentNote(call, call.actor, note.id) : reply;
}
