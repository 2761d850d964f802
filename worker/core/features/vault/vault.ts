import type { VaultStatus } from "../../../contract/vault.ts";
import { formatTime } from "../../../contract/wire.ts";
import type { Call } from "../../kernel/http/route.ts";
import type { Services } from "../../kernel/services.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import { one } from "../../kernel/sql/sql.ts";
import { createDecryptingSql } from "../../model/content/decrypting-sql.ts";
import type { Keys } from "../../model/content/envelope.ts";
import { locked, unset } from "../../model/content/errors.ts";
import { afterUnlocking } from "../../model/content/hooks.ts";
import { keysOf } from "../../model/content/key-rows.ts";
import { createOverlay, dropOverlay } from "../../model/content/overlay.ts";
import type { Unlocked } from "../../model/content/unlocked.ts";
import { type BareKeys, draftKeyOf, openThrough, zeroKeys } from "../../model/content/wrapping.ts";
import { readGeneral } from "../../model/users/user-settings.ts";
import { bareKeysOf, type CarriedKey, carry, type Handover } from "./handover.ts";
import { openNote } from "./open-notes.ts";
import { listUnencrypted } from "./unencrypted.ts";
import { createUpkeep, type Upkeep } from "./upkeep.ts";
import { createWiper } from "./wipe.ts";

const MINUTE = 60_000;

/** Who has unlocked, with which key for new envelopes, and when they last did something. */
type Unlocking = Omit<Handover, "keys">;

/** Lasts from unlocking to locking. */
export interface Session extends Unlocking {
  unlocked: Unlocked;
  upkeep: Upkeep;
  /** What may leave the worker of each open key, by its id. */
  outward: Map<string, OutwardKey>;
}

interface OutwardKey {
  carried: CarriedKey;
  draftKey: string;
}

/** Whether protected notes are locked. They are unlocked for one user at a time, and never on a server. */
export interface Vault {
  status(userId: number): VaultStatus;
  unlockedFor(userId: number): Unlocked | undefined;
  sessionFor(userId: number): Session | undefined;
  /** Unlocks, or adds keys to those that are open. It keeps copies of them. */
  unlock(userId: number, currentId: string, keys: BareKeys): Promise<void>;
  /** Goes on where another worker left off, unless the time is up or the database is another. */
  takeOver(handover: Handover): Promise<void>;
  lock(): void;
  /** Puts the time-out off. */
  touch(userId: number): void;
  /** Nothing while it is locked. Asking is what makes it notice the time-out. */
  handover(): Handover | undefined;
  subscribe(listener: () => void): void;
  watchWipe(): () => Promise<void> | undefined;
  /** Resolves when its background work is done, but for a wipe. */
  settled(): Promise<void>;
  finishWipe(): Promise<void>;
}

export const vaultOf = ({ service }: Pick<Services, "service">) => service(createVault);

/** @throws ApiError if the caller has not unlocked it. */
export function requireSession(call: Pick<Call, "service" | "actor">): Session {
  const vault = vaultOf(call);
  const session = vault.sessionFor(call.actor.id);
  if (session) return session;
  throw vault.status(call.actor.id).state === "UNSET" ? unset() : locked();
}

function createVault(services: Services): Vault {
  const { platform, store, files } = services;
  const chores = store.handlersOf(afterUnlocking).map((stepFor) => stepFor(services));
  const { sql } = platform;
  const listeners = new Set<() => void>();
  let active: Session | undefined;
  let followingKeys = Promise.resolve();

  function announce(): void {
    for (const listener of listeners) listener();
  }

  async function settled(): Promise<void> {
    await followingKeys;
    await active?.upkeep.settled();
  }

  const wiper = createWiper(services, settled, announce);
  const lockTimeOf = ({ userId, activeTime }: Unlocking) => activeTime + readGeneral(sql, userId).lockMinutes * MINUTE;
  /** By the wall clock, so that sleep counts. Setting the clock back must not stop it. */
  const isExpired = (unlocking: Unlocking) =>
    platform.now() >= lockTimeOf(unlocking) || platform.now() < unlocking.activeTime - MINUTE;

  function current(userId = active?.userId): Session | undefined {
    if (active && isExpired(active)) lock();
    return active?.userId === userId ? active : undefined;
  }

  function lock(): void {
    if (!active) return;
    active.unlocked.isOver = true;
    zeroKeys(active.unlocked.keys.byId);
    active.outward.clear();
    active = undefined;
    dropOverlay(sql);
    announce();
  }

  function start({ userId, currentId, activeTime }: Unlocking): Session {
    lock();
    createOverlay(sql, userId);
    const keys: Keys = { currentId, byId: new Map() };
    const unlocked: Unlocked = {
      platform,
      store,
      files,
      userId,
      keys,
      isOver: false,
      thumbnails: new Map(),
      sql: createDecryptingSql(sql, {
        userId,
        keys,
        isOver: () => unlocked.isOver,
        openNote: (id) => void openNote(unlocked, id),
      }),
      allOpened: () => upkeep.openAll(),
    };
    const upkeep = createUpkeep(unlocked, chores, () => {
      if (unlocked.isOver) return;
      wiper.check();
      announce();
    });
    return { device: readMeta(sql, "device"), userId, currentId, activeTime, unlocked, upkeep, outward: new Map() };
  }

  /** `sessionOf` is asked after the wait, in which the vault may have locked. */
  async function addKeys(bare: BareKeys, sessionOf: () => Session | undefined): Promise<void> {
    const added = [];
    for (const [id, key] of bare) added.push({ id, key, carried: await carry(key), draftKey: await draftKeyOf(key) });
    const session = sessionOf();
    if (!session) return;
    const { byId } = session.unlocked.keys;
    for (const { id, key, carried, draftKey } of added) {
      byId.get(id)?.fill(0);
      byId.set(id, new Uint8Array(key));
      session.outward.set(id, { carried, draftKey });
    }
    session.upkeep.survey();
    announce();
  }

  function sessionAfter(unlocking: Unlocking): Session | undefined {
    if (isExpired(unlocking)) return undefined;
    active = current(unlocking.userId) ?? start(unlocking);
    active.activeTime = Math.max(active.activeTime, unlocking.activeTime);
    return active;
  }

  /** Sync may bring a key that an open one wraps. */
  async function followKeys(session: Session): Promise<void> {
    const found = openThrough(keysOf(sql, session.userId), session.unlocked.keys.byId);
    if (found.size === 0) return;
    await addKeys(found, () => (active === session ? session : undefined)).finally(() => zeroKeys(found));
  }

  /** Undoing an import may retire the key that encrypts. */
  const hasCurrentKey = ({ userId, currentId }: Session) => keysOf(sql, userId).some(({ id }) => id === currentId);

  if (!platform.server) store.observe(listUnencrypted);
  store.subscribe(({ changes }) => {
    if (changes.length === 0) return;
    wiper.check();
    active?.upkeep.follow(changes);
    const has = (wanted: string) => changes.some(({ entity }) => entity === wanted);
    if (active && has("vaultKey") && !hasCurrentKey(active)) lock();
    if (active && has("vaultKey")) followingKeys = followKeys(active).catch(platform.reportError);
    if (has("vaultKey") || (active && has("setting"))) announce();
  });

  function touch(userId: number): void {
    const session = current(userId);
    if (!session || platform.now() - session.activeTime < 1000) return;
    session.activeTime = platform.now();
    announce();
  }

  return {
    lock,
    touch,
    settled,
    watchWipe: wiper.watch,
    finishWipe: wiper.run,
    subscribe: (listener) => void listeners.add(listener),
    unlockedFor: (userId) => current(userId)?.unlocked,
    sessionFor: current,
    unlock: (userId, currentId, keys) =>
      addKeys(keys, () => sessionAfter({ userId, currentId, activeTime: platform.now() })),
    async takeOver(handover) {
      if (handover.device !== readMeta(sql, "device")) return;
      const bare = await bareKeysOf(handover);
      await addKeys(bare, () => sessionAfter(handover)).finally(() => zeroKeys(bare));
    },
    handover() {
      const session = current();
      if (!session) return undefined;
      const { device, userId, currentId, activeTime, outward } = session;
      const keys = new Map([...outward].map(([id, { carried }]) => [id, carried]));
      return { device, userId, currentId, keys, activeTime };
    },
    status(userId) {
      const session = current(userId);
      const keys = keysOf(sql, userId);
      const counted = "SELECT count(*) AS noteCount FROM notes WHERE author_id = ? AND is_protected = 1";
      return {
        state: session ? "UNLOCKED" : keys.length > 0 ? "LOCKED" : "UNSET",
        lockTime: session && formatTime(Math.ceil(lockTimeOf(session) / 1000)),
        ...one<{ noteCount: number }>(sql, counted, [userId]),
        closedKeyCount: session ? keys.filter(({ id }) => !session.outward.has(id)).length : 0,
        isOpening: !!session?.upkeep.isOpening(),
        protectedSearchCount: session?.upkeep.protectedSearchCount() || undefined,
        isWiping: keys.length > 0 && wiper.isWiping(),
      };
    },
  };
}
