import { IDEMPOTENCY_HEADER } from "../../worker/contract/channel.ts";
import { ApiError, type ErrorKind } from "../../worker/contract/errors.ts";
import { foreignReplyError, isGatewayFailure, readOwnError } from "../../worker/contract/failed-reply.ts";
import { randomId } from "../../worker/contract/ids.ts";
import { pause } from "../../worker/contract/pause.ts";
import { t, tMessage } from "../locales/i18n.ts";
import { transport } from "./host.ts";

const RETRY_DELAYS = [50, 250, 1000];

type Params = Record<string, string | number | boolean | undefined>;

interface CallOptions {
  params?: Params;
  /** A Blob is sent as it is, and anything else as JSON. */
  body?: object;
}

/** Calls `api/v1/{path}`. @throws ApiError */
export async function call<Reply>(method: string, path: string, { params, body }: CallOptions = {}): Promise<Reply> {
  const init: RequestInit = { method };
  if (method !== "GET") {
    const isRaw = body instanceof Blob;
    init.headers = { "Content-Type": isRaw ? body.type : "application/json", [IDEMPOTENCY_HEADER]: randomId() };
    init.body = isRaw ? body : body && JSON.stringify(body);
  }
  const { ok, status, text } = await send(apiUrl(path, params), init);
  const reply = ok ? parseJson<Reply>(text) : undefined;
  if (reply !== undefined) return reply;
  const error = readOwnError(text) ?? foreignReplyError(status);
  error.message = tMessage(error.message);
  if (method !== "GET" && (await recover(error))) return call(method, path, { params, body });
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

export function apiUrl(path: string, params: Params = {}): URL {
  const url = new URL(`api/v1/${path}`, document.baseURI);
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined && value !== "") url.searchParams.set(name, String(value));
  }
  return url;
}

export const isApiError = (error: unknown, kind: ErrorKind): error is ApiError =>
  error instanceof ApiError && error.kind === kind;

function parseJson<Value>(text: string): Value | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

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
  if (!answer) throw new ApiError("unavailable", t("Satchel got no answer. Try again in a moment."));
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
