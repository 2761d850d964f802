import type { z } from "zod";
import { SYNC_HEADER } from "../../../../contract/channel.ts";
import { ApiError } from "../../../../contract/errors.ts";
import { errorOfReply } from "../../../../contract/failed-reply.ts";
import type { Network } from "../../../kernel/platform/platform.ts";
import { decode, encode } from "../codec.ts";
import { mismatch, PROTOCOL } from "../protocol.ts";

/** A request is given up on after this long, and longer if it has much to send: the slowest link that works moves 5 kB a second. */
const PATIENCE = { milliseconds: 60_000, bytesPerMillisecond: 5, forReply: 10 * 60_000 };

interface Sending {
  method?: string;
  headers?: Record<string, string>;
  body?: string | ArrayBuffer;
  signal?: AbortSignal;
}

export const unreachable = (serverUrl: string) =>
  new ApiError(
    "unavailable",
    `The server at ${serverUrl} cannot be reached. Check the connection, and that it is running.`,
    "SERVER_UNREACHABLE",
  );

export const isTooLargeForProxy = (error: unknown): error is ApiError =>
  error instanceof ApiError && error.reason === "PROXY_SIZE_LIMIT";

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
    const timer = setTimeout(() => silence.abort(), PATIENCE.milliseconds + bytes / PATIENCE.bytesPerMillisecond);
    try {
      return await network.fetch(serverUrl + path, {
        method,
        body,
        // No other method is cached, and with `no-store` Chromium repeats the CORS preflight for each request.
        ...(method === "GET" && { cache: "no-store" }),
        credentials: "omit",
        headers: { ...headers, [SYNC_HEADER]: String(PROTOCOL), ...(token && { Authorization: `Bearer ${token}` }) },
        signal: AbortSignal.any([
          silence.signal,
          AbortSignal.timeout(PATIENCE.forReply),
          ...[closing ?? [], signal ?? []].flat(),
        ]),
      });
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

  const ask = async <Reply>(path: string, schema: z.ZodType<Reply>, message?: object, signal?: AbortSignal) =>
    askWith(path, schema, { ...(message && { method: "POST", ...(await encode(message)) }), signal });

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
