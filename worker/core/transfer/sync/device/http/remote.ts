import type { z } from "zod";
import { SYNC_HEADER } from "../../../../../contract/channel.ts";
import { ApiError } from "../../../../../contract/errors.ts";
import { errorOfReply } from "../../../../../contract/failed-reply.ts";
import { message } from "../../../../../contract/message.ts";
import type { Network } from "../../../../kernel/platform/platform.ts";
import { decode, encode } from "../../codec.ts";
import { mismatch, PROTOCOL } from "../../protocol.ts";

/** A request is given up if its reply has not begun by then, plus the time that its body takes on the slowest link that works. */
const FIRST_BYTE_TIMEOUT = 60_000;
const SLOWEST_BYTES_PER_MILLISECOND = 5;
const WHOLE_REPLY_TIMEOUT = 10 * 60_000;

interface Sending {
  method?: string;
  headers?: Record<string, string>;
  body?: string | ArrayBuffer;
  signal?: AbortSignal;
}

export const unreachable = (serverUrl: string) =>
  new ApiError(
    "unavailable",
    message(
      "sync.server-unreachable",
      "The server at {server} cannot be reached. Check the connection, and that it is running.",
      { server: serverUrl },
    ),
    "SERVER_UNREACHABLE",
  );

/** The server, as a device calls it. `closing` ends every request. */
export function createRemote(
  network: Network,
  serverUrl: string,
  readToken?: () => Promise<string>,
  closing?: AbortSignal,
) {
  /** Gives whatever it answers. A path begins after the server's address. @throws ApiError if it does not. */
  async function reach(path: string, { method = "GET", headers, body, signal }: Sending = {}): Promise<Response> {
    const token = await readToken?.();
    const silence = new AbortController();
    const bytes = typeof body === "string" ? body.length : (body?.byteLength ?? 0);
    const timer = setTimeout(() => silence.abort(), FIRST_BYTE_TIMEOUT + bytes / SLOWEST_BYTES_PER_MILLISECOND);
    const signals = [silence.signal, AbortSignal.timeout(WHOLE_REPLY_TIMEOUT), closing, signal];
    const allHeaders: Record<string, string> = { ...headers, [SYNC_HEADER]: String(PROTOCOL) };
    if (token) allHeaders.Authorization = `Bearer ${token}`;
    const init = {
      method,
      body,
      // No other method is cached, and with `no-store` Chromium repeats the CORS preflight for each request.
      cache: method === "GET" ? "no-store" : undefined,
      credentials: "omit",
      headers: allHeaders,
      signal: AbortSignal.any(signals.filter((one) => one !== undefined)),
    } as const;
    try {
      return await network.fetch(serverUrl + path, init);
    } catch {
      throw unreachable(serverUrl);
    } finally {
      clearTimeout(timer);
    }
  }

  /** @throws ApiError unless it succeeds. */
  async function send(path: string, sending?: Sending): Promise<Response> {
    const response = await reach(`/api/v1/${path}`, sending);
    if (response.ok) return response;
    throw await errorOfReply(response);
  }

  /** Posts the message, or makes a GET request if there is none. */
  async function ask<Reply>(path: string, schema: z.ZodType<Reply>, message?: object, signal?: AbortSignal) {
    if (!message) return askWith(path, schema, { signal });
    const { body, headers } = await encode(message);
    return askWith(path, schema, { method: "POST", body, headers, signal });
  }

  async function askWith<Reply>(path: string, schema: z.ZodType<Reply>, sending: Sending): Promise<Reply> {
    const response = await send(path, sending).catch((error: ApiError) => {
      // It is a release that has no such route.
      throw error.kind === "notFound" ? mismatch("UPDATE_SERVER") : error;
    });
    return read(response, schema);
  }

  async function read<Reply>(response: Response, schema: z.ZodType<Reply>): Promise<Reply> {
    const reply = schema.safeParse(await decode(response).catch(() => Promise.reject(unreachable(serverUrl))));
    if (reply.success) return reply.data;
    throw mismatch("UPDATE_DEVICE");
  }

  return { serverUrl, reach, send, ask, askWith, read };
}

export type Remote = ReturnType<typeof createRemote>;
