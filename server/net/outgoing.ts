import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import * as http from "node:http";
import * as https from "node:https";
import { type BlockList, isIP, type LookupFunction } from "node:net";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { version } from "../../package.json" with { type: "json" };
import { ApiError, infoOf, MessageError } from "../../worker/contract/errors.ts";
import { type Message, message, verbatim } from "../../worker/contract/message.ts";
import type { OutgoingInit } from "../../worker/core/kernel/platform/platform.ts";
import { mayConnect } from "./addresses.ts";

const SILENCE_MILLISECONDS = 60_000;

export type Outgoing = (url: string, init: OutgoingInit & { insecureSkipTlsVerify?: boolean }) => Promise<Response>;
export type Resolver = (hostname: string) => Promise<LookupAddress[]>;

/** The connection failed, broke or fell silent. Unlike a refused address, that may pass. */
export class NoAnswer extends ApiError {
  constructor(host: string, cause: Message) {
    super("invalid", message("outgoing.no-answer", "{host} gave no answer: {cause}", { host, cause }));
  }
}

/** The error for a host with several addresses has no message. */
const causeOf = (error: NodeJS.ErrnoException) => (error.message ? infoOf(error) : verbatim(String(error.code)));

/**
 * Every request that the server makes. The address is checked as the socket asks for it, and the socket gets only checked
 * ones, so a name that changes its answer in between gains nothing.
 */
export function createOutgoing(
  allowed: BlockList,
  resolve: Resolver = (hostname) => lookup(hostname, { all: true }),
): Outgoing {
  const refusal = (host: string) =>
    new ApiError(
      "invalid",
      message(
        "outgoing.private-address",
        "{host} is a private address, which this server may not call. Its operator can allow that with --allow-address.",
        { host },
      ),
    );

  const checkedLookup: LookupFunction = (hostname, { all }, done) => {
    resolve(hostname).then(
      (found) => {
        const usable = found.filter(({ address }) => mayConnect(address, allowed));
        if (!usable[0]) done(refusal(hostname), "");
        else done(null, all ? usable : usable[0].address, usable[0].family);
      },
      (error) => done(error, ""),
    );
  };

  return (address, { method = "GET", headers, body, signal, insecureSkipTlsVerify }) =>
    new Promise((succeed, fail) => {
      const url = new URL(address);
      const host = url.hostname.replace(/^\[|\]$/g, "");
      if (!/^https?:$/.test(url.protocol))
        throw new ApiError("invalid", message("outgoing.not-http", "Only http and https addresses can be called."));
      if (isIP(host) && !mayConnect(host, allowed)) throw refusal(host);
      const content = typeof body === "string" ? new Blob([body]) : body;
      const request = (url.protocol === "https:" ? https : http).request(url, {
        method,
        signal,
        agent: false,
        lookup: checkedLookup,
        timeout: SILENCE_MILLISECONDS,
        headers: { "User-Agent": `Satchel/${version}`, ...headers, ...(content && { "Content-Length": content.size }) },
        rejectUnauthorized: !insecureSkipTlsVerify,
      });
      request.on("timeout", () => request.destroy(new MessageError(message("outgoing.fell-silent", "it fell silent"))));
      request.on("error", (error: NodeJS.ErrnoException) => {
        const cause = signal?.aborted ? message("outgoing.timed-out", "it took too long") : causeOf(error);
        fail(error instanceof ApiError ? error : new NoAnswer(url.host, cause));
      });
      request.on("response", (incoming) => {
        try {
          succeed(toResponse(incoming, method));
        } catch (error) {
          request.destroy(error as Error);
        }
      });
      pipeline(Readable.from(content?.stream() ?? []), request, () => {});
    });
}

function toResponse(incoming: http.IncomingMessage, method: string): Response {
  const { statusCode: status = 0 } = incoming;
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [name, String(value)]);
  if (method === "HEAD" || [204, 205, 304].includes(status)) {
    incoming.resume();
    return new Response(null, { status, headers });
  }
  // Some sites compress without being asked.
  const plain =
    incoming.headers["content-encoding"] === "gzip" ? pipeline(incoming, createGunzip(), () => {}) : incoming;
  const chunks = plain[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void incoming.destroy(),
  });
  return new Response(body, { status, headers });
}
