import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";

export const locked = () =>
  new ApiError(
    "precondition",
    message(
      "vault.locked",
      "This is protected, and locked. Unlock protected notes on one of your devices to read or change it.",
    ),
    "VAULT_LOCKED",
  );

export const underOtherPassphrase = () =>
  new ApiError(
    "precondition",
    message(
      "vault.other-passphrase",
      "This was protected with another passphrase. Enter that one too, in Settings → Protected notes.",
    ),
    "VAULT_LOCKED",
  );

export const unset = () =>
  new ApiError(
    "precondition",
    message("vault.unset", "Protected notes need a passphrase. Choose one on a device first."),
    "VAULT_UNSET",
  );

export const damaged = (what: "note" | "revision" | "file") =>
  new ApiError(
    "dataLoss",
    `This protected ${what} cannot be decrypted: its ciphertext is damaged. It was left as it is.`,
    "CIPHERTEXT_DAMAGED",
  );

export const neverShared = () =>
  new ApiError("precondition", message("vault.cannot-share", "A protected note cannot be shared or made public."));

/** For a pushed record. Storing its envelope would drop its words. @throws ApiError */
export function requireOneText({
  envelope,
  title,
  content,
}: {
  envelope: string;
  title: string;
  content: string;
}): void {
  if (envelope && (title || content))
    throw new ApiError("invalid", message("vault.plain-text-too", "What is protected cannot have plain text too."));
}
