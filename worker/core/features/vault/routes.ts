import { ApiError } from "../../../contract/errors.ts";
import { randomId } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { Proof, RecoveryKey } from "../../../contract/vault.ts";
import { randomBytes } from "../../kernel/bytes/secrets.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { KEY_BYTES } from "../../model/content/cipher.ts";
import { FORMAT } from "../../model/content/envelope.ts";
import { unset } from "../../model/content/errors.ts";
import { keysOf, type StoredKey, type Wrappings, writeKey } from "../../model/content/key-rows.ts";
import {
  type BareKeys,
  KEY_COST,
  openWith,
  wrap,
  wrapByNewRecoveryKey,
  wrapByPassphrase,
  zeroKeys,
} from "../../model/content/wrapping.ts";
import { requireNote } from "../../model/notes/rows.ts";
import { unprotectNote } from "../../model/write/content/protect.ts";
import { unprotectBelow } from "./unprotect.ts";
import { requireSession, vaultOf } from "./vault.ts";

const statusOf = (call: Call<"">) => vaultOf(call).status(call.actor.id);

export const vaultRoutes = [
  route("GET vault", statusOf),
  route("POST vault:setup", setUp),
  route("POST vault:unlock", (call) => unlockWith(call, call.body, () => statusOf(call))),
  route("POST vault:changePassphrase", async (call) => {
    // In a retry, the old passphrase is wrong by now.
    if (call.earlierResult() !== undefined) return statusOf(call);
    const cost = call.platform.keyCost ?? KEY_COST;
    const wrappings = await unlockWith(call, call.body, (bare) =>
      wrapByPassphrase(bare, call.body.newPassphrase, cost),
    );
    call.write((transaction) => rewrap(transaction, call.actor.id, wrappings));
    return statusOf(call);
  }),
  route("POST vault:renewRecoveryKey", async (call) => {
    const { recoveryKey, wrappings } = await unlockWith(call, call.body, wrapByNewRecoveryKey);
    // A retry has to store the key that it shows.
    call.store.write((transaction) => rewrap(transaction, call.actor.id, wrappings), { actorId: call.actor.id });
    return { recoveryKey };
  }),
  route("POST vault:lock", (call) => {
    vaultOf(call).lock();
    return statusOf(call);
  }),
  route("POST vault:touch", (call) => {
    vaultOf(call).touch(call.actor.id);
    return statusOf(call);
  }),
  route("GET vault/draftKeys", (call) => {
    const { currentId, outward } = requireSession(call);
    const keys = [...outward].map(([id, { draftKey }]) => ({ id, key: draftKey }));
    return { keys: keys.sort((a, b) => Number(b.id === currentId) - Number(a.id === currentId)) };
  }),
  route("POST memos/{id}:unprotect", async (call) => {
    const note = requireNote(call.sql, call.actor, call.params.id);
    const unlocked = requireSession(call).unlocked;
    const count = call.write((transaction) => Number(unprotectNote(transaction, note) !== note));
    return { noteCount: count + (await unprotectBelow(unlocked, note, true)) };
  }),
];

async function setUp(call: Call<"", unknown, { passphrase: string }>): Promise<RecoveryKey> {
  const { sql, actor, platform, store } = call;
  function requireNone(): void {
    if (keysOf(sql, actor.id).length > 0) {
      throw new ApiError(
        "alreadyExists",
        message("vault.already-set", "Protected notes have a passphrase already. Unlock them with it."),
      );
    }
  }
  requireNone();
  const id = randomId();
  const bare: BareKeys = new Map([[id, randomBytes(KEY_BYTES)]]);
  try {
    const byPassphrase = await wrapByPassphrase(bare, call.body.passphrase, platform.keyCost ?? KEY_COST);
    const { recoveryKey, wrappings: byRecoveryKey } = await wrapByNewRecoveryKey(bare);
    platform.ensureRoom(0);
    store.write(
      (transaction) => {
        requireNone();
        const key = {
          id,
          format: FORMAT,
          createTime: transaction.now,
          ...byPassphrase.get(id),
          ...byRecoveryKey.get(id),
          byKeys: [],
        };
        writeKey(transaction, actor.id, key as StoredKey);
      },
      { actorId: actor.id },
    );
    await vaultOf(call).unlock(actor.id, id, bare);
    return { recoveryKey };
  } finally {
    zeroKeys(bare);
  }
}

/** Unlocks, and lends `use` the keys that the proof opens. */
async function unlockWith<Result>(
  call: Call<"">,
  proof: Proof,
  use: (bare: BareKeys) => Result | Promise<Result>,
): Promise<Result> {
  const { sql, actor } = call;
  const vault = vaultOf(call);
  const stored = keysOf(sql, actor.id);
  if (stored.length === 0) throw unset();
  const { bare, direct } = await openWith(stored, proof);
  try {
    const openBefore = vault.sessionFor(actor.id)?.currentId;
    await vault.unlock(actor.id, direct[0] ?? "", bare);
    try {
      chain(call, direct, openBefore);
    } catch (error) {
      // With no room for that, the other passphrase is merely asked for again.
      if (!(error instanceof ApiError)) throw error;
    }
    return await use(bare);
  } finally {
    zeroKeys(bare);
  }
}

/**
 * Keys with one passphrase wrap each other, and the key that was open before wraps them all. It is not wrapped in turn, or the
 * passphrase of someone's archive would come to open all one's own notes.
 */
function chain(call: Call<"">, direct: string[], openBefore?: string): void {
  const { sql, actor, store } = call;
  const open = requireSession(call).unlocked.keys.byId;
  for (const id of direct) {
    for (const uid of new Set([...direct, openBefore ?? id])) {
      const stored = keysOf(sql, actor.id).find((key) => key.id === id);
      const by = open.get(uid);
      const key = open.get(id);
      if (uid === id || !by || !key || !stored || stored.byKeys.some((known) => known.uid === uid)) continue;
      const byKeys = [...stored.byKeys, { uid, wrapped: wrap(by, id, key) }];
      store.write((transaction) => writeKey(transaction, actor.id, { ...stored, byKeys }), { actorId: actor.id });
    }
  }
}

function rewrap(transaction: Transaction, userId: number, changed: Map<string, Partial<Wrappings>>): null {
  for (const key of keysOf(transaction.sql, userId)) {
    if (changed.has(key.id)) writeKey(transaction, userId, { ...key, ...changed.get(key.id) });
  }
  return null;
}
