import { fromBase64, toBase64 } from "../../../contract/base64.ts";
import { ApiError } from "../../../contract/errors.ts";
import { loaded } from "../../../contract/loaded.ts";
import type { Proof } from "../../../contract/vault.ts";
import { randomBytes, randomText } from "../../kernel/bytes/secrets.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import { aesKey, type Bytes, decrypt, derive, encrypt, KEY_BYTES } from "./cipher.ts";
import { FORMAT, type Keys } from "./envelope.ts";
import type { KeyCost, StoredKey } from "./key-rows.ts";

/** Wrapping data keys, and getting them back. */

/** RFC 9106's choice for little memory, on one lane because WebAssembly has one thread here. */
export const KEY_COST: KeyCost = { memory: 64 * 1024, passes: 3 };
const SALT_BYTES = 16;
/** Crockford's base 32, of which 32 characters have 160 bits. */
const RECOVERY = { alphabet: "0123456789ABCDEFGHJKMNPQRSTVWXYZ", length: 32 };

/** Data keys by their ids. They are bare only while a request that brought a secret is answered. */
export type BareKeys = Map<string, Bytes>;

const contextOf = (id: string) => `satchel ${FORMAT} key ${id}`;

export const wrap = (by: CryptoKey, id: string, bare: Bytes) => encrypt(by, contextOf(id), bare);
const unwrap = (by: CryptoKey, id: string, wrapped: string) => decrypt(by, contextOf(id), wrapped);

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
  return aesKey(new Uint8Array(bytes));
}

/** It is read as a person would copy it from paper. */
async function keyFromRecoveryKey(typed: string): Promise<CryptoKey> {
  const spelt = typed
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[^\dA-Z]/g, "");
  return aesKey(await derive(utf8(spelt.replaceAll("O", "0").replace(/[IL]/g, "1")), `satchel ${FORMAT} recovery`));
}

/** Gives a way to wrap any number of keys for one derivation. */
export async function withPassphrase(passphrase: string, cost: KeyCost) {
  const settings = { ...cost, salt: toBase64(randomBytes(SALT_BYTES)) };
  const by = await keyFromPassphrase(passphrase, settings);
  return async (id: string, bare: Bytes) => ({ byPassphrase: { ...settings, wrapped: await wrap(by, id, bare) } });
}

export async function withNewRecoveryKey() {
  const recoveryKey = randomText(RECOVERY.length, RECOVERY.alphabet).replace(/.{4}(?=.)/g, "$&-");
  const by = await keyFromRecoveryKey(recoveryKey);
  return { recoveryKey, wrapping: async (id: string, bare: Bytes) => ({ byRecoveryKey: await wrap(by, id, bare) }) };
}

/** All keys that a secret opens. `direct` are those that it wraps itself, and no other of them does. @throws ApiError */
export async function openWith(stored: StoredKey[], { passphrase, recoveryKey = "" }: Proof) {
  const [bare, direct]: [BareKeys, string[]] = [new Map(), []];
  const derived = new Map<string, CryptoKey>();
  for (const { id, byPassphrase, byRecoveryKey } of stored) {
    if (bare.has(id)) continue;
    const salt = passphrase ? byPassphrase.salt : "";
    const by =
      derived.get(salt) ??
      (await (passphrase ? keyFromPassphrase(passphrase, byPassphrase) : keyFromRecoveryKey(recoveryKey)));
    derived.set(salt, by);
    const key = await unwrap(by, id, passphrase ? byPassphrase.wrapped : byRecoveryKey);
    if (!key) continue;
    direct.push(id);
    for (const entry of [[id, key] as const, ...(await openThrough(stored, [[id, await aesKey(key)]]))])
      bare.set(...entry);
  }
  if (bare.size > 0) return { bare, direct };
  throw new ApiError(
    "invalid",
    passphrase ? "The passphrase is wrong." : "The recovery key is wrong.",
    "WRONG_PASSPHRASE",
  );
}

/** The other keys that some open ones lead to. */
export async function openThrough(stored: StoredKey[], opened: [string, CryptoKey][]): Promise<BareKeys> {
  const [known, found]: [Map<string, CryptoKey>, BareKeys] = [new Map(opened), new Map()];
  for (const [openId, by] of known) {
    for (const { id, byKeys } of stored) {
      const wrapped = !known.has(id) && byKeys.find(({ uid }) => uid === openId)?.wrapped;
      const key = wrapped && (await unwrap(by, id, wrapped));
      if (!key) continue;
      found.set(id, key);
      known.set(id, await aesKey(key));
    }
  }
  return found;
}

/** What may stay in memory. */
export async function usable(bare: BareKeys): Promise<Keys["byId"]> {
  const byId: Keys["byId"] = new Map();
  for (const [id, key] of bare) {
    byId.set(id, { key: await aesKey(key), draftKey: toBase64(await derive(key, `satchel ${FORMAT} drafts`)) });
  }
  return byId;
}
