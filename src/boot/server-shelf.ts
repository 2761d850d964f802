import { shelf } from "../api/shelf.ts";

/** On a server the computer may be borrowed, so nothing is kept in it. Text that is not saved yet lasts as long as its tab. */
export function borrowShelf(username = ""): void {
  const held = new Set<string>();
  const suffix = `@${username}`;
  let isLeavingOnPurpose = false;
  Object.assign(shelf, {
    suffix,
    keep() {},
    persist() {},
    openTable: () => () => Promise.reject(new Error("Nothing is stored in this browser.")),
    spare: () => sessionStorage,
    async lock(name, _wait, work) {
      if (held.has(name)) return work(false);
      held.add(name);
      return work(true).finally(() => held.delete(name));
    },
    handTo(userId) {
      isLeavingOnPurpose = userId === 0;
      if (isLeavingOnPurpose) sessionStorage.clear();
      return false;
    },
  } satisfies typeof shelf);

  window.addEventListener("beforeunload", (event) => {
    const hasDrafts = Object.keys(sessionStorage).some((key) => key.startsWith(`satchel${suffix}:draft:`));
    if (hasDrafts && !isLeavingOnPurpose) event.preventDefault();
  });
}
