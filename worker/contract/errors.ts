import { type Message, message, verbatim } from "./message.ts";

/** Each kind of failure: its gRPC code, as Memos sends it, and its HTTP status. */
const KINDS = {
  invalid: [3, 400],
  notFound: [5, 404],
  alreadyExists: [6, 409],
  forbidden: [7, 403],
  exhausted: [8, 429],
  precondition: [9, 400],
  conflict: [10, 409],
  unimplemented: [12, 501],
  internal: [13, 500],
  unavailable: [14, 503],
  dataLoss: [15, 500],
  unauthenticated: [16, 401],
} as const;

export type ErrorKind = keyof typeof KINDS;

/** The failures that a program must tell apart. One reason can have several messages, and most messages need none. */
export type ErrorReason =
  | "STORAGE_FULL"
  | "STORAGE_IO"
  | "STORAGE_UNAVAILABLE"
  | "DATABASE_BUSY"
  | "DATABASE_DAMAGED"
  | "DATABASE_NEWER"
  | "WORKER_FAILED"
  | "CODE_REQUIRED"
  | "SETUP_CODE_REQUIRED"
  | "PASSWORD_REQUIRED"
  | "WRONG_CREDENTIALS"
  | "SERVER_UNREACHABLE"
  | "PROXY_SIZE_LIMIT"
  | "NOT_A_SERVER"
  | "INSECURE_SERVER"
  | "OTHER_ACCOUNT"
  | "LINK_REVOKED"
  | "UPDATE_DEVICE"
  | "UPDATE_SERVER"
  | "VAULT_UNSET"
  | "VAULT_LOCKED"
  | "WRONG_PASSPHRASE"
  | "CIPHERTEXT_DAMAGED"
  | "PROTECTED_WORDS"
  | "SCRIPT_DISABLED"
  | "SCRIPT_FAILED";

export interface ErrorBody {
  code: number;
  message: string;
  /** An older server sends none. */
  messageInfo?: Message;
  details: { reason: ErrorReason; logs?: string[] }[];
}

/** An error whose message can be translated. */
export class MessageError extends Error {
  constructor(readonly info: Message) {
    super(info.text);
  }
}

export class ApiError extends MessageError {
  constructor(
    readonly kind: ErrorKind,
    info: Message,
    readonly reason?: ErrorReason,
    /** What a script wrote before it failed. */
    readonly logs?: string[],
  ) {
    super(info);
  }

  static fromBody(body: ErrorBody): ApiError {
    const kinds = Object.keys(KINDS) as ErrorKind[];
    const kind = kinds.find((candidate) => KINDS[candidate][0] === body.code) ?? "internal";
    const info = { ...body.messageInfo, text: body.message };
    return new ApiError(kind, info, body.details[0]?.reason, body.details[0]?.logs);
  }

  toResponse(): Response {
    const [code, status] = KINDS[this.kind];
    const details = this.reason ? [{ reason: this.reason, logs: this.logs }] : [];
    const body: ErrorBody = { code, message: this.info.text, messageInfo: this.info, details };
    return Response.json(body, { status });
  }
}

export const storageFull = () =>
  new ApiError(
    "exhausted",
    message("storage.full", "Storage is full, so this change was not saved. Free some space and try again."),
    "STORAGE_FULL",
  );

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export const infoOf = (error: unknown): Message =>
  error instanceof MessageError ? error.info : verbatim(messageOf(error));
