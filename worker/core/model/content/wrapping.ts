import { fromBase64, toBase64 } from "../../../contract/base64.ts";
import { ApiError } from "../../../contract/errors.ts";
import { loaded } from "../../../contract/loaded.ts";
import { message } from "../../../contract/message.ts";
import type { Proof } from "../../../contract/vault.ts";
import { randomBytes, randomText } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import { type Bytes, decrypt, derive, encrypt, KEY_BYTES } from "./cipher.ts";
import { FORMAT } from "./envelope.ts";
import type { KeyCost, StoredKey } from "./key-rows.ts";

/** Wrapping data keys, and getting them back. */

/** RFC 9106's choice for little memory, on one lane because WebAssembly has one thread here. */
export const KEY_COST: KeyCost = { memory: 64 * 1024, passes: 3 };
const SALT_BYTES = 16;
/** Crockford's base 32, of which 32 characters have 160 bits. */
const RECOVERY = { alphabet: "0123456789ABCDEFGHJKMNPQRSTVWXYZ", length: 32 };

/** Data keys by their ids. Whoever makes such a map zeroes it when done. */
export type BareKeys = Map<string, Bytes>;

export function zeroKeys(keys: BareKeys): void {
  for (const key of keys.values()) key.fill(0);
  keys.clear();
}

const contextOf = (id: string) => `satchel ${FORMAT} key ${id}`;

export const wrap = (by: Bytes, id: string, bare: Bytes) => encrypt(by, contextOf(id), bare);
const unwrap = (by: Bytes, id: string, wrapped: string) => decrypt(by, contextOf(id), wrapped);

async function keyFromPassphrase(passphrase: string, { memory, passes, salt }: KeyCost & { salt: string }) {
  const { argon2id } = await loaded(import("../../kernel/bytes/hashers.ts"));
  const bytes = await argon2id({
    // Keyboards differ in how they compose accents.
    password: passphrase.normalize("NFKC"),
    salt: fromBase64(salt) ?? "",
    memorySize: memory,
    iterations: passes,
    parallelism: 1,
    hashLength: KEY_BYTES,
    outputType: "binary",
  });
  return bytes as Bytes;
}

/** It is read as a person would copy it from paper. */
async function keyFromRecoveryKey(typed: string): Promise<Bytes> {
  const spelt = typed
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[^\dA-Z]/g, "");
  return derive(utf8(spelt.replaceAll("O", "0").replace(/[IL]/g, "1")), `satchel ${FORMAT} recovery`);
}

/** What each of the keys stores, by its id, to be opened in one way. */
export type NewWrappings<Way extends keyof StoredKey> = Map<string, Pick<StoredKey, Way>>;

export async function wrapByPassphrase(bare: BareKeys, passphrase: string, cost: KeyCost) {
  const settings = { ...cost, salt: toBase64(randomBytes(SALT_BYTES)) };
  const by = await keyFromPassphrase(passphrase, settings);
  const wrappings: NewWrappings<"byPassphrase"> = new Map();
  for (const [id, key] of bare) wrappings.set(id, { byPassphrase: { ...settings, wrapped: wrap(by, id, key) } });
  by.fill(0);
  return wrappings;
}

export async function wrapByNewRecoveryKey(bare: BareKeys) {
  const recoveryKey = randomText(RECOVERY.length, RECOVERY.alphabet).replace(/.{4}(?=.)/g, "$&-");
  const by = await keyFromRecoveryKey(recoveryKey);
  const wrappings: NewWrappings<"byRecoveryKey"> = new Map();
  for (const [id, key] of bare) wrappings.set(id, { byRecoveryKey: wrap(by, id, key) });
  by.fill(0);
  return { recoveryKey, wrappings };
}

/** All keys that a secret opens. `direct` are those that it wraps itself, and no other of them does. @throws ApiError */
export async function openWith(stored: StoredKey[], { passphrase, recoveryKey = "" }: Proof) {
  const bare: BareKeys = new Map();
  const direct: string[] = [];
  const derivedBySalt = new Map<string, Bytes>();
  for (const { id, byPassphrase, byRecoveryKey } of stored) {
    if (bare.has(id)) continue;
    const salt = passphrase ? byPassphrase.salt : "";
    const by =
      derivedBySalt.get(salt) ??
      (await (passphrase ? keyFromPassphrase(passphrase, byPassphrase) : keyFromRecoveryKey(recoveryKey)));
    derivedBySalt.set(salt, by);
    const key = unwrap(by, id, passphrase ? byPassphrase.wrapped : byRecoveryKey);
    if (!key) continue;
    direct.push(id);
    bare.set(id, key);
    for (const [otherId, other] of openThrough(stored, bare)) bare.set(otherId, other);
  }
  zeroKeys(derivedBySalt);
  if (bare.size > 0) return { bare, direct };
  throw new ApiError(
    "invalid",
    passphrase
      ? message("vault.wrong-passphrase", "The passphrase is wrong.")
      : message("vault.wrong-recovery-key", "The recovery key is wrong."),
    "WRONG_PASSPHRASE",
  );
}

/** The other keys that some open ones lead to. */
export function openThrough(stored: StoredKey[], opened: BareKeys): BareKeys {
  const known = new Map(opened);
  const found: BareKeys = new Map();
  for (const [openId, by] of known) {
    for (const { id, byKeys } of stored) {
      const wrapped = !known.has(id) && byKeys.find(({ uid }) => uid === openId)?.wrapped;
      const key = wrapped && unwrap(by, id, wrapped);
      if (!key) continue;
      found.set(id, key);
      known.set(id, key);
    }
  }
  return found;
}

/** The key with which a tab encrypts its drafts, in base64. */
export const draftKeyOf = async (key: Bytes) => toBase64(await derive(key, `satchel ${FORMAT} drafts`));
