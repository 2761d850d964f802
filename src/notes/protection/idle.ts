import { refreshEverything } from "../../api/live.ts";
import { isOverdue, lock, readVault, receiveVault, touch } from "../../api/vault.ts";
import { isUnlocked, vaultStatus } from "../../api/vault-status.ts";

const CHECK_INTERVAL = 500;
/** Well below the shortest idle time, which is a minute. */
const TOUCH_INTERVAL = 10_000;
/** How long after a key or a click a request counts as the person's own doing. */
const ACTION_TIME = 3000;

let touchedAt = 0;
let actedAt = 0;

export const hasJustActed = () => Date.now() - actedAt < ACTION_TIME;

/** What a lock sets off, such as an editor's last save, is not the person's doing. */
export function forgetActions(): void {
  actedAt = 0;
}

/** Follows the wall clock, which goes on while timers sleep, and tells the worker of activity. */
export function watchIdleTime(signal: AbortSignal): void {
  const timer = setInterval(lockIfOverdue, CHECK_INTERVAL);
  signal.addEventListener("abort", () => clearInterval(timer));
  const options = { signal, capture: true, passive: true };
  for (const type of ["visibilitychange", "resume", "pageshow", "focus"])
    window.addEventListener(type, lockIfOverdue, options);
  for (const type of ["wheel", "input"]) window.addEventListener(type, stayUnlocked, options);
  for (const type of ["pointerdown", "click", "keydown", "drop"]) window.addEventListener(type, noteAction, options);
}

export function stayUnlocked(): void {
  // The key that wakes a laptop comes too late.
  lockIfOverdue();
  if (!isUnlocked.peek() || Math.abs(Date.now() - touchedAt) < TOUCH_INTERVAL) return;
  touchedAt = Date.now();
  touch().catch(console.warn);
}

function noteAction(): void {
  actedAt = Date.now();
  stayUnlocked();
}

function lockIfOverdue(): void {
  const status = vaultStatus.peek();
  if (!status || !isOverdue(status)) return;
  receiveVault(status);
  // A tab that was frozen may have missed the news that another has kept the notes open.
  readVault()
    .then((current) => (isOverdue(current) ? lock().then(refreshEverything) : undefined))
    .catch(console.warn);
}
