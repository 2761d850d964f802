import { ApiError, infoOf, MessageError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { ApiCall } from "../../../contract/scripts.ts";
import { validate } from "../../kernel/http/input.ts";
import { LIMITS, type Outcome, type Sandbox } from "../../kernel/platform/sandbox.ts";
import { API, type Client } from "./api.ts";
import type { ScriptCall } from "./client.ts";
import { type Found, findScriptById, requireEnabled, triggersItself } from "./find.ts";

/** Runs an enabled script to its end. A failure of the script's own is part of the outcome. */
export async function runScript(
  sandbox: Sandbox,
  { sql, platform }: ScriptCall,
  { note, code }: Found,
  client: Client,
  params: unknown,
): Promise<Outcome> {
  let calls = 0;
  const current = () => findScriptById(sql, note.id);

  /** Turning a script off, or deleting it, ends a run at its next call. */
  function checkMayGoOn(): void {
    const found = current();
    if (!found) throw new ApiError("precondition", message("script.deleted", "The script was deleted while it ran."));
    requireEnabled(found);
    if (++calls > LIMITS.calls) {
      throw new MessageError(
        message("script.too-many-calls", "The script was stopped after {calls} calls of the API.", {
          calls: LIMITS.calls,
        }),
      );
    }
  }

  const outcome = await sandbox({ source: code.content, params: JSON.stringify(params) }, async (request) => {
    await platform.giveWay();
    try {
      checkMayGoOn();
    } catch (error) {
      return { error: infoOf(error), isFatal: true };
    }
    try {
      const { method, args } = validate(ApiCall, JSON.parse(request));
      return { json: JSON.stringify(await API[method](client, args)) };
    } catch (error) {
      return { error: infoOf(error) };
    }
  });
  return current()?.source.stopped ? { logs: outcome.logs, error: triggersItself().info } : outcome;
}
