import type { PackedRequest, PackedResponse } from "../worker/contract/channel.ts";
import { ApiError, infoOf } from "../worker/contract/errors.ts";
import { type Message, message } from "../worker/contract/message.ts";
import { streamFrom } from "./body-stream.ts";
import { findOwner, forgetOwner, type Owner } from "./owner.ts";
import { stayAwake } from "./stay-awake.ts";
import { isRead, redirectForKey, withKeyInHeader } from "./write-key.ts";

const OWNER_WAIT = 8000;
/** A worker that leaves a ping unanswered for this long is taken to be frozen. */
const PING_INTERVAL = 10_000;
const MAX_ATTEMPTS = 6;

/** Answers an API request from the owner's worker. It never goes to the network, and never hangs. */
export async function forward(request: Request, url: string): Promise<Response> {
  const redirect = redirectForKey(request);
  if (redirect) return redirect;
  const rest = stayAwake();
  try {
    const packed = await pack(request, url);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const owner = await findOwner(Date.now() + OWNER_WAIT);
      if (!owner) throw busy(message("tabs.no-owner", "No open tab of Satchel answered for the database."));
      const response = await ask(owner, packed);
      if (response) return unpack(response, owner);
    }
    throw busy(message("database.kept-closing", "The database kept closing before it could answer."));
  } catch (error) {
    return (error instanceof ApiError ? error : new ApiError("internal", infoOf(error))).toResponse();
  } finally {
    rest();
  }
}

const busy = (info: Message) => new ApiError("unavailable", info, "DATABASE_BUSY");

function unpack({ body, ...head }: PackedResponse, { life }: Owner): Response {
  if (head.status === 204 || head.status === 304) return new Response(null, head);
  return new Response(body instanceof MessagePort ? streamFrom(body, life) : body, head);
}

async function pack(request: Request, url: string): Promise<PackedRequest> {
  const { method } = request;
  if (isRead(request)) return { url, method, headers: [...request.headers], body: null };
  // A form on any site can aim a POST here, and it would run as the device's owner.
  if (request.mode === "navigate")
    throw new ApiError("forbidden", message("request.navigation-writes", "A page navigation may not change notes."));
  const keyed = withKeyInHeader(request, url);
  // A Blob is slower to make, but the browser keeps a large one on disk.
  const body = await (holdsFile(request) ? request.blob() : request.arrayBuffer());
  return { url: keyed.url, method, headers: [...keyed.headers], body };
}

/** JSON comes under its own type, or that of a string. A file of those types, or of none, is known by its name. */
const holdsFile = ({ url, headers }: Request) =>
  !/^(application\/json|text\/plain|$)/.test(headers.get("Content-Type") ?? "") ||
  new URL(url).searchParams.has("filename");

/** Resolves to nothing if the owner ends first. */
async function ask(owner: Owner, request: PackedRequest): Promise<PackedResponse | undefined> {
  const { backend, life } = owner;
  const done = new AbortController();
  let watchdog: number | undefined;
  try {
    return await new Promise((resolve, reject) => {
      if (life.aborted) return resolve(undefined);
      life.addEventListener("abort", () => resolve(undefined), { signal: done.signal });
      backend.handle(request).then(resolve, reject);
      let pingPending = false;
      watchdog = setInterval(async () => {
        if (pingPending) {
          forgetOwner(owner);
          return reject(busy(message("tabs.owner-silent", "The tab that has the database open is not responding.")));
        }
        pingPending = true;
        await backend.ping();
        pingPending = false;
      }, PING_INTERVAL);
    });
  } finally {
    done.abort();
    clearInterval(watchdog);
  }
}
