import { IDEMPOTENCY_HEADER } from "../../worker/contract/channel.ts";
import { ApiError, type ErrorKind } from "../../worker/contract/errors.ts";
import { foreignReplyError, isGatewayFailure, readOwnError } from "../../worker/contract/failed-reply.ts";
import { randomId } from "../../worker/contract/ids.ts";
import { parsedJson } from "../../worker/contract/json.ts";
import { message, verbatim } from "../../worker/contract/message.ts";
import { pause } from "../../worker/contract/pause.ts";
import { t, tMessage } from "../locales/i18n.ts";
import { transport } from "./host.ts";
import type { CallArguments, ReplyOf, RouteKey, UrlArguments } from "./requests.ts";

const RETRY_DELAYS = [50, 250, 1000];

/** The options of any route. */
interface Options {
  name?: string;
  query?: object;
  /** A Blob is sent as it is, and anything else as JSON. */
  body?: unknown;
}

/** Calls a route of the table, as in `call("GET memos/{id}", { name })`. @throws ApiError */
export function call<Key extends RouteKey>(key: Key, ...[options]: CallArguments<Key>): Promise<ReplyOf<Key>> {
  return request(key, options);
}

/** The address of a route, for a request that `call` does not send, such as a download. */
export function apiUrl<Key extends RouteKey>(key: Key, ...[options]: UrlArguments<Key>): URL {
  return urlOf(key, options);
}

async function request<Reply>(key: RouteKey, options: Options = {}): Promise<Reply> {
  const [method] = key.split(" ");
  const { body } = options;
  const init: RequestInit = { method };
  if (method !== "GET") {
    const isRaw = body instanceof Blob;
    init.headers = { "Content-Type": isRaw ? body.type : "application/json", [IDEMPOTENCY_HEADER]: randomId() };
    init.body = isRaw ? body : JSON.stringify(body);
  }
  const { ok, status, text } = await send(urlOf(key, options), init);
  const reply = ok ? parsedJson(text) : undefined;
  if (reply !== undefined) return reply as Reply;
  const error = translated(readOwnError(text) ?? foreignReplyError(status));
  if (method !== "GET" && (await recover(error))) return request(key, options);
  throw error;
}

/** Says whether it has removed the cause of the error, as by asking the person for something. */
type Recovery = (error: ApiError) => Promise<boolean>;

const recoveries = new Set<Recovery>();

/** A refused write is sent again if a recovery succeeds. Returns a way to remove this one. */
export function addRecovery(recovery: Recovery): () => void {
  recoveries.add(recovery);
  return () => recoveries.delete(recovery);
}

async function recover(error: ApiError): Promise<boolean> {
  for (const recovery of recoveries) {
    if (await recovery(error)) return true;
  }
  return false;
}

function urlOf(key: RouteKey, { name, query = {} }: Options = {}): URL {
  const path = key.slice(key.indexOf(" ") + 1);
  const url = new URL(`api/v1/${name === undefined ? path : fillPath(path, name)}`, document.baseURI);
  for (const [parameter, value] of Object.entries(query)) {
    if (value !== undefined && value !== "") url.searchParams.set(parameter, String(value));
  }
  return url;
}

/** A name can come from a note's text, so one of another shape must not lead to another route. */
function fillPath(path: string, name: string): string {
  const end = path.lastIndexOf("}") + 1;
  const shape = new RegExp(`^${path.slice(0, end).replace(/\{\w+\}/g, "[^/.][^/]*")}$`);
  if (!shape.test(name)) {
    throw translated(
      new ApiError("notFound", message("request.no-route", "There is no route {path}.", { path: name })),
    );
  }
  return name.split("/").map(encodeURIComponent).join("/") + path.slice(end);
}

function translated(error: ApiError): ApiError {
  error.message = tMessage(error.info);
  return error;
}

export const isApiError = (error: unknown, kind: ErrorKind): error is ApiError =>
  error instanceof ApiError && error.kind === kind;

interface Answer {
  ok: boolean;
  status: number;
  text: string;
}

/** A request that did not reach the back end is sent again; its idempotency key keeps it from acting twice. */
async function send(url: URL, init: RequestInit): Promise<Answer> {
  let answer = await sendOnce(url, init);
  for (const delay of RETRY_DELAYS) {
    if (answer && !isOutage(answer)) break;
    await pause(delay);
    answer = await sendOnce(url, init);
  }
  if (!answer) throw new ApiError("unavailable", verbatim(t("Satchel got no answer. Try again in a moment.")));
  return answer;
}

const isOutage = ({ status, text }: Answer) => isGatewayFailure(status) && !readOwnError(text);

async function sendOnce(url: URL, init: RequestInit): Promise<Answer | undefined> {
  try {
    const response = await transport.fetch(url, init);
    return { ok: response.ok, status: response.status, text: await response.text() };
  } catch {
    return undefined;
  }
}
