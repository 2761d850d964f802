import { ApiError, infoOf } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { OutgoingInit, Server } from "../platform/platform.ts";
import { readUpTo } from "./input.ts";

const MAX_REDIRECTS = 5;
const TIME_LIMIT = 10_000;

interface Downloaded {
  url: string;
  status: number;
  type: string;
  bytes: Uint8Array;
}

/**
 * The start of what another server answers. Each redirect is a request of its own, so each address is checked.
 * A request with a body or a credential follows none. @throws ApiError
 */
export async function download(
  server: Server,
  start: string,
  maxBytes: number,
  init: OutgoingInit = {},
): Promise<Downloaded> {
  const signal = AbortSignal.timeout(TIME_LIMIT);
  const follows = !init.body && !init.headers?.Authorization;
  try {
    for (let url = start, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await server.fetch(url, { ...init, signal });
      const { status, headers } = response;
      const next = follows && status >= 300 && status < 400 && headers.get("Location");
      const bytes = await readUpTo(response, next ? 0 : maxBytes).finally(() =>
        response.body?.cancel().catch(() => {}),
      );
      if (!next) return { url, status, type: headers.get("Content-Type") ?? "", bytes };
      url = new URL(next, url).href;
    }
  } catch (error) {
    if (error instanceof ApiError) throw error;
    throw new ApiError(
      "invalid",
      message("outgoing.incomplete-answer", "{host} gave no whole answer: {cause}", {
        host: new URL(start).host,
        cause: infoOf(error),
      }),
    );
  }
  throw new ApiError(
    "invalid",
    message("outgoing.too-many-redirects", "{host} redirects more than {limit} times.", {
      host: new URL(start).host,
      limit: MAX_REDIRECTS,
    }),
  );
}
