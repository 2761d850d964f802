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

/** Failures that a program must tell apart. Nothing may branch on a message's wording. */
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
  details: { reason: ErrorReason; logs?: string[] }[];
}

export class ApiError extends Error {
  constructor(
    readonly kind: ErrorKind,
    message: string,
    readonly reason?: ErrorReason,
    /** What a script wrote before it failed. */
    readonly logs?: string[],
  ) {
    super(message);
  }

  static fromBody({ code, message, details }: ErrorBody): ApiError {
    const kinds = Object.keys(KINDS) as ErrorKind[];
    const kind = kinds.find((candidate) => KINDS[candidate][0] === code) ?? "internal";
    return new ApiError(kind, message, details[0]?.reason, details[0]?.logs);
  }

  toResponse(): Response {
    const [code, status] = KINDS[this.kind];
    const details = this.reason ? [{ reason: this.reason, logs: this.logs }] : [];
    return Response.json({ code, message: this.message, details } satisfies ErrorBody, { status });
  }
}

export const storageFull = () =>
  new ApiError(
    "exhausted",
    "Storage is full, so this change was not saved. Free some space and try again.",
    "STORAGE_FULL",
  );

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
