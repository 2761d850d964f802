import type { Call, Middleware } from "../../kernel/http/route.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { clearOf } from "../../model/content/clear.ts";
import { vaultOf } from "./vault.ts";

/** Shows protected notes to the routes that may see them, while their author has unlocked them. A script never sees them. */
export const withProtectedNotes: Middleware = async (route, call, next) => {
  const vault = vaultOf(call);
  const { actor, isScript } = call;

  function answer(sql: Sql) {
    const clear = clearOf(sql);
    const write: Call["write"] = (work) => {
      // Even a short checksum of protected text would let someone test guesses at it.
      const isSecret = !!vault.unlockedFor(actor.id);
      const result = call.write(clear ? (transaction) => clear.within(transaction, work) : work, { isSecret });
      if (!isScript) vault.touch(actor.id);
      return result;
    };
    return next({ ...call, sql, write });
  }

  const isWrite = route.method !== "GET";
  const wiped = vault.watchWipe();
  const reply = await (route.seesClear && !isScript ? vault.serve(actor.id, isWrite, answer) : answer(call.sql));
  if (isWrite) await wiped();
  return reply;
};
