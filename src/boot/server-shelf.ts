import { shelf } from "../api/shelf.ts";

/**
 * On a server the computer may be borrowed, so nothing is kept in it. Text that is not saved yet lasts as long as its tab.
 * Gives a function that keeps that text after all, for when the browser becomes a device.
 */
export function borrowShelf(userId = 0): () => void {
  const held = new Set<string>();
  const suffix = `@${userId}`;
  const isOwnText = (key: string) => key.startsWith(`satchel${suffix}:`);
  let isLeavingOnPurpose = false;
  Object.assign(shelf, {
    suffix,
    keep() {},
    persist: async () => undefined,
    openTable: () => () => Promise.reject(new Error("Nothing is stored in this browser.")),
    spare: () => sessionStorage,
    async lock(name, _wait, work) {
      if (held.has(name)) return work(false);
      held.add(name);
      return work(true).finally(() => held.delete(name));
    },
    wouldLoseText: () => Object.keys(sessionStorage).some(isOwnText),
    handTo(nextUserId) {
      isLeavingOnPurpose = nextUserId === 0;
      // Someone whose session ended in this tab may come back for their drafts.
      const spent = Object.keys(sessionStorage).filter((key) => isOwnText(key) || !key.startsWith("satchel@"));
      if (isLeavingOnPurpose) for (const key of spent) sessionStorage.removeItem(key);
      return false;
    },
  } satisfies typeof shelf);

  window.addEventListener("beforeunload", (event) => {
    if (shelf.wouldLoseText() && !isLeavingOnPurpose) event.preventDefault();
  });

  return () => {
    shelf.spare = () => localStorage;
    for (const key of Object.keys(sessionStorage).filter(isOwnText)) {
      localStorage.setItem(key, sessionStorage.getItem(key) ?? "");
      sessionStorage.removeItem(key);
    }
  };
}
