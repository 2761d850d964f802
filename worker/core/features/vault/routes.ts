import { ApiError } from "../../../contract/errors.ts";
import { randomId } from "../../../contract/ids.ts";
import {
  DraftKeys,
  PassphraseChange,
  Proof,
  RecoveryKey,
  SetupInput,
  Unprotected,
  VaultStatus,
} from "../../../contract/vault.ts";
import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { type Bytes, KEY_BYTES } from "../../model/content/cipher.ts";
import { FORMAT } from "../../model/content/envelope.ts";
import { locked, unset } from "../../model/content/errors.ts";
import { keysOf, type Wrappings, writeKey } from "../../model/content/key-rows.ts";
import type { Unlocked } from "../../model/content/unlocked.ts";
import {
  type BareKeys,
  KEY_COST,
  openWith,
  usable,
  withNewRecoveryKey,
  withPassphrase,
  wrap,
} from "../../model/content/wrapping.ts";
import { requireNote } from "../../model/notes/rows.ts";
import { unprotectNote } from "../../model/write/protect.ts";
import { unprotectBelow } from "./unprotect.ts";
import { vaultOf } from "./vault.ts";

const PATH = "/api/v1/vault";
const WITH_SECRET = {
  method: "POST",
  isSecret: true,
  refusalOnServer: "A server never holds the key to protected notes. Use Satchel offline on this device to open them.",
} as const;

const statusOf = (call: Call<"">) => vaultOf(call).status(call.actor.id);

export function requireUnlocked(call: Call<"">): Unlocked {
  const unlocked = vaultOf(call).unlockedFor(call.actor.id);
  if (unlocked) return unlocked;
  throw statusOf(call).state === "UNSET" ? unset() : locked();
}

export const vaultRoutes = [
  route({ method: "GET", path: PATH, reply: VaultStatus, handle: statusOf }),
  route({ ...WITH_SECRET, path: `${PATH}:setup`, body: SetupInput, reply: RecoveryKey, handle: setUp }),
  route({
    ...WITH_SECRET,
    path: `${PATH}:unlock`,
    body: Proof,
    reply: VaultStatus,
    handle: (call) => unlockWith(call, call.body).then(() => statusOf(call)),
  }),
  route({
    ...WITH_SECRET,
    path: `${PATH}:changePassphrase`,
    body: PassphraseChange,
    reply: VaultStatus,
    async handle(call) {
      // In a retry, the old passphrase is wrong by now.
      if (call.earlierResult() !== undefined) return statusOf(call);
      const bare = await unlockWith(call, call.body);
      await rewrap(call, bare, await withPassphrase(call.body.newPassphrase, call.platform.keyCost ?? KEY_COST));
      return statusOf(call);
    },
  }),
  route({
    ...WITH_SECRET,
    path: `${PATH}:renewRecoveryKey`,
    body: SetupInput,
    reply: RecoveryKey,
    async handle(call) {
      const bare = await unlockWith(call, call.body);
      const { recoveryKey, wrapping } = await withNewRecoveryKey();
      // A retry has to store the key that it shows.
      await rewrap({ ...call, write: (work) => call.store.write(work, { actorId: call.actor.id }) }, bare, wrapping);
      return { recoveryKey };
    },
  }),
  route({
    method: "POST",
    path: `${PATH}:lock`,
    reply: VaultStatus,
    handle(call) {
      vaultOf(call).lock();
      return statusOf(call);
    },
  }),
  route({
    method: "POST",
    path: `${PATH}:touch`,
    reply: VaultStatus,
    handle(call) {
      vaultOf(call).touch(call.actor.id);
      return statusOf(call);
    },
  }),
  route({
    method: "GET",
    path: `${PATH}/draftKeys`,
    reply: DraftKeys,
    handle(call) {
      const { currentId, byId } = requireUnlocked(call).keys;
      const keys = [...byId].map(([id, { draftKey }]) => ({ id, key: draftKey }));
      return { keys: keys.sort((a, b) => Number(b.id === currentId) - Number(a.id === currentId)) };
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/memos/{id}:unprotect",
    seesClear: true,
    reply: Unprotected,
    async handle(call) {
      const note = requireNote(call.sql, call.actor, call.params.id);
      const unlocked = requireUnlocked(call);
      const count = call.write((transaction) => Number(unprotectNote(transaction, note) !== note));
      return { noteCount: count + (await unprotectBelow(unlocked, note, true)) };
    },
  }),
];

async function setUp(call: Call<"", unknown, { passphrase: string }>): Promise<RecoveryKey> {
  const { sql, actor, platform, store } = call;
  function requireNone(): void {
    if (keysOf(sql, actor.id).length > 0)
      throw new ApiError("alreadyExists", "Protected notes have a passphrase already. Unlock them with it.");
  }
  requireNone();
  const id = randomId();
  const bare = randomBytes(KEY_BYTES);
  const byPassphrase = await withPassphrase(call.body.passphrase, platform.keyCost ?? KEY_COST);
  const { recoveryKey, wrapping } = await withNewRecoveryKey();
  const wrappings = { ...(await byPassphrase(id, bare)), ...(await wrapping(id, bare)), byKeys: [] };
  const byId = await usable(new Map([[id, bare]]));
  platform.ensureRoom(0);
  store.write(
    (transaction) => {
      requireNone();
      writeKey(transaction, actor.id, { id, format: FORMAT, createTime: transaction.now, ...wrappings });
    },
    { actorId: actor.id },
  );
  vaultOf(call).unlock({ userId: actor.id, keys: { currentId: id, byId }, activeTime: platform.now() });
  return { recoveryKey };
}

async function unlockWith(call: Call<"">, proof: Proof): Promise<BareKeys> {
  const { sql, actor, platform } = call;
  const vault = vaultOf(call);
  const stored = keysOf(sql, actor.id);
  if (stored.length === 0) throw unset();
  const { bare, direct } = await openWith(stored, proof);
  const byId = await usable(bare);
  const before = vault.unlockedFor(actor.id)?.keys.currentId;
  vault.unlock({ userId: actor.id, keys: { currentId: direct[0] ?? "", byId }, activeTime: platform.now() });
  // With no room for that, the other passphrase is merely asked for again.
  await chain(call, bare, direct, before).catch((error) => error instanceof ApiError || Promise.reject(error));
  return bare;
}

/**
 * Keys with one passphrase wrap each other, and the key that was open before wraps them all. It is not wrapped in turn, or the
 * passphrase of someone's archive would come to open all one's own notes.
 */
async function chain(call: Call<"">, bare: BareKeys, direct: string[], openBefore?: string): Promise<void> {
  const { sql, actor, store } = call;
  const open = new Map(requireUnlocked(call).keys.byId);
  for (const id of direct) {
    for (const uid of new Set([...direct, openBefore ?? id])) {
      const lacking = () =>
        keysOf(sql, actor.id).find((key) => key.id === id && !key.byKeys.some((by) => by.uid === uid));
      const by = open.get(uid)?.key;
      const key = bare.get(id);
      if (uid === id || !by || !key || !lacking()) continue;
      const wrapped = await wrap(by, id, key);
      const stored = lacking();
      if (!stored) continue;
      const byKeys = [...stored.byKeys, { uid, wrapped }];
      store.write((transaction) => writeKey(transaction, actor.id, { ...stored, byKeys }), { actorId: actor.id });
    }
  }
}

async function rewrap(
  call: Call<"">,
  bare: BareKeys,
  wrapping: (id: string, key: Bytes) => Promise<Partial<Wrappings>>,
) {
  const changed = new Map<string, Partial<Wrappings>>();
  for (const [id, key] of bare) changed.set(id, await wrapping(id, key));
  call.write((transaction) => {
    for (const key of keysOf(call.sql, call.actor.id)) {
      if (changed.has(key.id)) writeKey(transaction, call.actor.id, { ...key, ...changed.get(key.id) });
    }
    return null;
  });
}
