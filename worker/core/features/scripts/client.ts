import { IDEMPOTENCY_HEADER } from "../../../contract/channel.ts";
import { localDay } from "../../../contract/days.ts";
import { ApiError, type ErrorBody } from "../../../contract/errors.ts";
import type { Call } from "../../kernel/http/route.ts";
import type { Answer } from "../../kernel/services.ts";
import type { Client } from "./api.ts";
import { outOfReach } from "./present.ts";

export type ScriptCall = Call<string, { timeZone?: string }>;

/**
 * Sends a script's requests through the core's routes, as the caller. `key` makes its writes safe to repeat: if the
 * worker ends in the middle of a run and the run is retried, each one that was done gives its earlier result.
 */
export function clientFor(answer: Answer, call: ScriptCall, chain: number[], key?: string | null): Client {
  const { timeZone } = call.query;
  let writes = 0;
  return {
    timeZone,
    today: localDay(call.platform.now(), timeZone),
    async send<Reply>(...[method, path, query = {}, body]: Parameters<Client["send"]>) {
      const url = new URL(`/api/v1/${path}`, call.request.url);
      for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
      const headers = new Headers();
      if (key && method !== "GET") headers.set(IDEMPOTENCY_HEADER, `${key.slice(0, 180)}#${++writes}`);
      const request = new Request(url, { method, headers, body: body && JSON.stringify(body) });
      const response = await answer(request, { script: { actor: call.actor, chain } });
      if (response.ok) return (await response.json()) as Reply;
      const error = ApiError.fromBody((await response.json()) as ErrorBody);
      throw error.reason === "VAULT_LOCKED" ? outOfReach() : error;
    },
  };
}
