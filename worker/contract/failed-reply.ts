import { ApiError, type ErrorBody } from "./errors.ts";
import { type Message, message } from "./message.ts";

/** A proxy answers with one of these while the server behind it is down or slow. */
export const isGatewayFailure = (status: number) => status === 502 || status === 503 || status === 504;

/** The error that a reply's body holds, if Satchel wrote it. */
export function readOwnError(text: string): ApiError | undefined {
  let body: Partial<ErrorBody> | null;
  try {
    body = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (typeof body?.code !== "number" || typeof body.message !== "string" || !Array.isArray(body.details)) {
    return undefined;
  }
  return ApiError.fromBody(body as ErrorBody);
}

/**
 * The error for a reply that came from a proxy, a firewall or a network's sign-in page.
 * Its status says nothing about a note or a session, so a 404 is not `notFound` and a 401 not `unauthenticated`.
 */
export function foreignReplyError(status: number): ApiError {
  if (status === 413) {
    return new ApiError(
      "invalid",
      message(
        "proxy.size-limit",
        "A proxy in front of the server refuses requests of this size. Raise its limit on request bodies.",
      ),
      "PROXY_SIZE_LIMIT",
    );
  }
  return new ApiError("unavailable", describeStatus(status), "SERVER_UNREACHABLE");
}

function describeStatus(status: number): Message {
  if (isGatewayFailure(status)) {
    return message(
      "proxy.server-down",
      "A proxy answered that the server is down or too slow (HTTP {status}). Try again in a moment.",
      { status },
    );
  }
  if (status === 401 || status === 403 || status === 407) {
    return message(
      "proxy.refused",
      "A proxy or firewall in front of the server refused the request (HTTP {status}). You may have to sign in to it.",
      { status },
    );
  }
  if (status === 429)
    return message("proxy.rate-limit", "A proxy in front of the server is limiting requests. Try again in a moment.");
  return message(
    "proxy.foreign-reply",
    "Something other than Satchel answered (HTTP {status}), such as a proxy or a network's sign-in page.",
    { status },
  );
}

/** The error of a reply that failed, whoever sent it. */
export async function errorOfReply(response: Response): Promise<ApiError> {
  const text = await response.text().catch(() => "");
  return readOwnError(text) ?? foreignReplyError(response.status);
}
