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

const DAMAGED = {
  note: message(
    "vault.note-damaged",
    "This protected note cannot be decrypted: its ciphertext is damaged. It was left as it is.",
  ),
  revision: message(
    "vault.revision-damaged",
    "This protected revision cannot be decrypted: its ciphertext is damaged. It was left as it is.",
  ),
  file: message(
    "vault.file-damaged",
    "This protected file cannot be decrypted: its ciphertext is damaged. It was left as it is.",
  ),
};

export const damaged = (what: keyof typeof DAMAGED) => new ApiError("dataLoss", DAMAGED[what], "CIPHERTEXT_DAMAGED");

export const neverShared = () =>
  new ApiError("precondition", message("vault.cannot-share", "A protected note cannot be shared or made public."));
