import { localDay, localTimes } from "../../../contract/days.ts";
import { idOf, noteName } from "../../../contract/ids.ts";
import type { Trigger } from "../../../contract/script-labels.ts";
import type { Script } from "../../../contract/scripts.ts";
import { noteByUid, requireNote } from "../../model/notes/rows.ts";
import type { ScriptCall } from "./client.ts";
import { type Found, findScript, findScriptById, listScripts } from "./find.ts";
import { hasRunOn, markRunOn, nextDueTime, takeDueRun, waitUntil } from "./triggers.ts";

/** What is due to run by itself. A tab asks for it, so one in safe mode sets nothing going. */

interface Turn {
  script: Found;
  params: { event: Trigger; note?: string; date?: string };
  chain: number[];
}

const runsOn = ({ enabled, triggers }: Script, trigger: Trigger) => enabled && triggers.includes(trigger);

/** In milliseconds. */
export function dueIn({ sql, actor, platform, query }: ScriptCall, scripts: Script[]): number | undefined {
  const now = platform.now();
  const queued = nextDueTime(sql, actor);
  if (queued !== undefined) return waitUntil(queued, now);
  const daily = scripts.filter((script) => runsOn(script, "daily"));
  if (daily.length === 0) return undefined;
  const today = localDay(now, query.timeZone);
  if (daily.some(({ name }) => !hasRunOn(sql, idOf(name), today))) return 0;
  const [year = 0, month = 0, day = 0] = today.split("-").map(Number);
  return Math.ceil(localTimes(query.timeZone)(year, month, day + 1) * 1000 - now);
}

export const takeTurn = (call: ScriptCall): Turn | undefined => call.store.write(() => queued(call) ?? daily(call));

function queued({ sql, actor, platform }: ScriptCall): Turn | undefined {
  const take = () => takeDueRun(sql, actor, platform.now());
  for (let run = take(); run; run = take()) {
    const script = findScriptById(sql, run.scriptId);
    const note = noteByUid(sql, run.noteUid);
    if (script && runsOn(script.source, run.event) && note && note.state !== "DELETED" && !note.isProtected)
      return { script, params: { event: run.event, note: noteName(note.uid) }, chain: run.chain };
  }
  return undefined;
}

function daily({ sql, actor, platform, query }: ScriptCall): Turn | undefined {
  const date = localDay(platform.now(), query.timeZone);
  const due = listScripts(sql, actor).find(
    (script) => runsOn(script, "daily") && !hasRunOn(sql, idOf(script.name), date),
  );
  const script = due && findScript(sql, requireNote(sql, actor, idOf(due.name)));
  if (script) markRunOn(sql, script.note.id, date);
  return script && { script, params: { event: "daily", date }, chain: [] };
}
