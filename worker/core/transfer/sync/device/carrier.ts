import { ApiError } from "../../../../contract/errors.ts";
import { message } from "../../../../contract/message.ts";
import type {
  CompareReply,
  CompareRequest,
  PullReply,
  PullRequest,
  PushReply,
  PushRequest,
  WaitReply,
  WaitRequest,
} from "../protocol.ts";
import type { WantedReply, WantedRequest } from "../wanted-files.ts";

/**
 * Takes the engine's messages to the place that holds the account's log, and brings the replies. It checks their shape, and
 * knows nothing of what records mean.
 *
 * Each method throws an `ApiError`. The reason `SERVER_UNREACHABLE` means that the device is offline, `PROXY_SIZE_LIMIT` that a
 * smaller message may pass, and the kind `unauthenticated` that the link has been revoked.
 */
export interface Carrier {
  pull(request: PullRequest): Promise<PullReply>;
  /** Gives a function that sends the batch. The next batch is encoded while one is on its way. */
  preparePush(request: PushRequest): Promise<() => Promise<PushReply>>;
  /** Resolves when the log has grown, or after a while. */
  wait(request: WaitRequest, signal: AbortSignal): Promise<WaitReply>;
  compare(request: CompareRequest): Promise<CompareReply>;
  /** Lists the files that the other side has lost. */
  wantedFiles(request: WantedRequest): Promise<WantedReply>;
  /** Gives how many bytes of the file have arrived. A piece that is not the next one is ignored. */
  sendPiece(file: { hash: string; size: number }, offset: number, piece: ArrayBuffer): Promise<number>;
  /** Gives the piece of an attachment's file that starts at `offset`, once it is known to be undamaged. */
  fetchPiece(attachmentId: string, offset: number): Promise<Uint8Array>;
}

/** Gives the engine a carrier for each round. `closing` ends whatever is under way. */
export interface Connector {
  /** Gives nothing while the device is not linked. */
  connect(closing: AbortSignal): Carrier | undefined;
  /** Runs before each round. */
  renewCredential(closing: AbortSignal): Promise<void>;
}

export const isMessageTooLarge = (error: unknown): error is ApiError =>
  error instanceof ApiError && error.reason === "PROXY_SIZE_LIMIT";

export const linkRevoked = () =>
  new ApiError(
    "precondition",
    message(
      "sync.link-revoked",
      "The server no longer knows this device. Sign in again in Settings → Sync: nothing here is lost.",
    ),
    "LINK_REVOKED",
  );
