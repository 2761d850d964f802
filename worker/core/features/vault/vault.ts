import { ApiError } from "../../../contract/errors.ts";
import type { VaultStatus } from "../../../contract/vault.ts";
import { formatTime } from "../../../contract/wire.ts";
import type { Services } from "../../kernel/services.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Keys } from "../../model/content/envelope.ts";
import { afterUnlocking } from "../../model/content/hooks.ts";
import { keysOf } from "../../model/content/key-rows.ts";
import { createOverlay, dropOverlay } from "../../model/content/overlay.ts";
import { createReplayer } from "../../model/content/replay.ts";
import type { Unlocked } from "../../model/content/unlocked.ts";
import { openThrough, usable } from "../../model/content/wrapping.ts";
import { readGeneral } from "../../model/users/user-settings.ts";
import { openNotes } from "./open-notes.ts";
import { listUnencrypted } from "./unencrypted.ts";
import { createUpkeep, type Upkeep } from "./upkeep.ts";
import { createWiper } from "./wipe.ts";

const MINUTE = 60_000;

/** All that the next worker needs to go on unlocked. It passes from memory to memory. */
export interface Handover {
  device?: string;
  userId: number;
  keys: Keys;
  /** Unix milliseconds. */
  activeTime: number;
}

interface Active extends Handover {
  unlocked: Unlocked;
  upkeep: Upkeep;
}

/** Whether protected notes are locked. They are unlocked for one user at a time, and never on a server. */
export interface Vault {
  status(userId: number): VaultStatus;
  unlockedFor(userId: number): Unlocked | undefined;
  /** Unlocks, or adds keys to those that are open. */
  unlock(handover: Handover): void;
  lock(): void;
  /** Puts the time-out off. */
  touch(userId: number): void;
  /** Nothing while it is locked. Asking is what makes it notice the time-out. */
  handover(): Handover | undefined;
  subscribe(listener: () => void): void;
  /** Answers a request in the clear if the user has unlocked. `answer` may run several times. */
  serve<Reply>(userId: number, isWrite: boolean, answer: (sql: Sql) => Reply | Promise<Reply>): Promise<Reply>;
  watchWipe(): () => Promise<void> | undefined;
  /** Resolves when its background work is done, but for a wipe. */
  settled(): Promise<void>;
  finishWipe(): Promise<void>;
}

export const vaultOf = ({ service }: Pick<Services, "service">) => service(createVault);

function createVault(services: Services): Vault {
  const { platform, store, files } = services;
  const chores = store.handlersOf(afterUnlocking).map((stepFor) => stepFor(services));
  const { sql } = platform;
  const begin = createReplayer(sql);
  const listeners = new Set<() => void>();
  let active: Active | undefined;
  let followingKeys = Promise.resolve();

  function announce(): void {
    for (const listener of listeners) listener();
  }

  async function settled(): Promise<void> {
    await followingKeys;
    await active?.upkeep.settled();
  }

  const wiper = createWiper(services, settled, announce);
  const lockTimeOf = ({ userId, activeTime }: Handover) => activeTime + readGeneral(sql, userId).lockMinutes * MINUTE;
  /** By the wall clock, so that sleep counts. Setting the clock back must not stop it. */
  const isExpired = (handover: Handover) =>
    platform.now() >= lockTimeOf(handover) || platform.now() < handover.activeTime - MINUTE;

  function current(userId = active?.userId): Active | undefined {
    if (active && isExpired(active)) lock();
    return active?.userId === userId ? active : undefined;
  }

  function lock(): void {
    if (!active) return;
    active.unlocked.isOver = true;
    active.keys.byId.clear();
    active = undefined;
    dropOverlay(sql);
    announce();
  }

  function start({ userId, keys: { currentId }, activeTime }: Handover): Active {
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
      begin: () => begin(unlocked),
      openNotes: (ids) => (ids ? openNotes(unlocked, ids) : upkeep.openAll()),
    };
    const upkeep = createUpkeep(unlocked, chores, () => {
      if (unlocked.isOver) return;
      wiper.check();
      announce();
    });
    return { device: readMeta(sql, "device"), userId, keys, activeTime, unlocked, upkeep };
  }

  function addKeys({ keys, upkeep }: Active, added: Keys["byId"]): void {
    for (const entry of added) keys.byId.set(...entry);
    upkeep.survey();
    announce();
  }

  /** Sync may bring a key that an open one wraps. */
  async function followKeys(to: Active): Promise<void> {
    const opened = [...to.keys.byId].map(([id, { key }]): [string, CryptoKey] => [id, key]);
    const added = await usable(await openThrough(keysOf(sql, to.userId), opened));
    if (active === to && added.size > 0) addKeys(to, added);
  }

  /** Undoing an import may retire the key that encrypts. */
  const hasCurrentKey = ({ userId, keys }: Active) => keysOf(sql, userId).some(({ id }) => id === keys.currentId);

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
    unlock(handover) {
      const isOfThisDatabase = (handover.device ?? readMeta(sql, "device")) === readMeta(sql, "device");
      if (!isOfThisDatabase || isExpired(handover)) return;
      active = current(handover.userId) ?? start(handover);
      active.activeTime = Math.max(active.activeTime, handover.activeTime);
      addKeys(active, handover.keys.byId);
    },
    handover() {
      const session = current();
      return (
        session && {
          device: session.device,
          userId: session.userId,
          keys: session.keys,
          activeTime: session.activeTime,
        }
      );
    },
    status(userId) {
      const session = current(userId);
      const keys = keysOf(sql, userId);
      const counted = "SELECT count(*) AS noteCount FROM notes WHERE author_id = ? AND is_protected = 1";
      return {
        state: session ? "UNLOCKED" : keys.length > 0 ? "LOCKED" : "UNSET",
        lockTime: session && formatTime(Math.ceil(lockTimeOf(session) / 1000)),
        ...one<{ noteCount: number }>(sql, counted, [userId]),
        closedKeyCount: session ? keys.filter(({ id }) => !session.keys.byId.has(id)).length : 0,
        isOpening: !!session?.upkeep.isOpening(),
        protectedSearchCount: session?.upkeep.protectedSearchCount() || undefined,
        isWiping: keys.length > 0 && wiper.isWiping(),
      };
    },
    async serve(userId, isWrite, answer) {
      const session = current(userId);
      if (!session) return answer(sql);
      const { unlocked, upkeep } = session;
      try {
        await upkeep.catchUpIfFew();
        const { settle } = unlocked.begin();
        const tidied = upkeep.watchTidying();
        const reply = await settle(answer);
        // The reply then shows the files and children as they have become.
        return isWrite && (await tidied()) ? await settle(answer) : reply;
      } catch (error) {
        if (unlocked.isOver && error instanceof ApiError && error.reason === "VAULT_LOCKED") return answer(sql);
        throw error;
      }
    },
  };
}
