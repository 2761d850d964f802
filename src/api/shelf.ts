import { signal } from "@preact/signals";
import { createStore, type UseStore } from "idb-keyval";

/** Reads what `shelf.keep` kept. A window that forbids storage throws at the mere mention of it. */
export function recall(name: string): string | null {
  try {
    return localStorage.getItem(`satchel:${name}`);
  } catch {
    return null;
  }
}

/** All that the UI keeps in the browser goes through here, so that `boot/` can put it elsewhere, or nowhere. */
export const shelf = {
  /** Keeps people's drafts apart. A device's first profile has none. */
  suffix: recall("profile") ?? "",
  /** For what may be lost with no harm. */
  keep(name: string, value?: string): void {
    try {
      if (value === undefined) localStorage.removeItem(`satchel:${name}`);
      else localStorage.setItem(`satchel:${name}`, value);
    } catch {}
  },
  openTable: (database: string, table: string): UseStore => createStore(database, table),
  /** For drafts that their table cannot take. */
  spare: (): Storage => localStorage,
  /** Runs `work` with whether it got the lock within `wait` ms, which it holds until `work` ends. */
  lock: (name: string, wait: number, work: (isHeld: boolean) => Promise<unknown>): Promise<unknown> =>
    navigator.locks.request(name, wait > 0 ? { signal: AbortSignal.timeout(wait) } : { ifAvailable: true }, (lock) =>
      work(!!lock),
    ),
  /** Asks the browser never to evict what is kept. */
  persist: async (): Promise<boolean | undefined> => navigator.storage?.persist?.().catch(() => false),
  /** Whether there is text that would be lost by signing out or closing the tab. */
  wouldLoseText: (): boolean => false,
  /** Takes 0 when the person signs out. Says whether that is another person than before, for whom the page has to be loaded anew. */
  handTo(userId: number): boolean {
    const suffix = userId === 1 ? "" : `-${userId}`;
    if (suffix !== shelf.suffix) shelf.keep("profile", suffix);
    return suffix !== shelf.suffix && recall("profile") === suffix;
  },
};

/** Encrypts what the browser keeps of a protected note. Opening gives nothing if the key is missing or the data damaged. */
export interface DraftCipher {
  encrypt(value: object): Promise<string>;
  open<Value>(encrypted: string): Promise<Value | undefined>;
  encryptFile(file: Blob): Promise<Blob>;
  openFile(encrypted: Blob): Promise<Blob | undefined>;
}

/** Set while protected notes are unlocked. An editor holds on to it until its last draft is written. */
export const draftCipher = signal<DraftCipher>();

/** A table of the signed-in person's own. */
export function ownTable(database: string, table: string): UseStore {
  let opened: UseStore | undefined;
  return (mode, use) => {
    opened ??= shelf.openTable(database + shelf.suffix, table);
    return opened(mode, use);
  };
}
