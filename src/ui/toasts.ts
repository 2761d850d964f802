import { signal } from "@preact/signals";
import { infoOf } from "../../worker/contract/errors.ts";
import { t, tMessage } from "../locales/i18n.ts";

const MAX_TOASTS = 3;

export interface Toast {
  message: string;
  isError?: boolean;
  /** Until it is dismissed, as an error does. */
  stays?: boolean;
  action?: { label: string; isUndo?: boolean; run(): unknown };
}

export const toasts = signal<Toast[]>([]);

export function showToast(toast: Toast): void {
  // Repeating a plain message says nothing new, but each Undo undoes something else.
  const others = toasts.peek().filter(({ message, action }) => action || message !== toast.message);
  toasts.value = [...others, toast].slice(-MAX_TOASTS);
}

export function dismissToast(toast: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== toast);
}

const actsUnderWay = new Set<Promise<void>>();

/** For an act that ends by offering its Undo. A failure is shown. */
export async function trackAct(act: Promise<void>): Promise<void> {
  const ending = act.catch(showError);
  actsUnderWay.add(ending);
  await ending;
  actsUnderWay.delete(ending);
}

/** Runs the newest Undo. While an act is under way, the person means that one and none before it. */
export async function undoLast(): Promise<void> {
  const earlier = actsUnderWay.size > 0 ? toasts.value : [];
  await Promise.all(actsUnderWay);
  const toast = toasts.value.findLast((one) => one.action?.isUndo && !earlier.includes(one));
  if (toast) dismissToast(toast);
  await toast?.action?.run();
}

export const offerUndo = (message: string, undo: () => unknown) =>
  showToast({
    message,
    action: { label: t("Undo"), isUndo: true, run: () => Promise.resolve(undo()).catch(showError) },
  });

export const showError = (error: unknown) => showToast({ message: tMessage(infoOf(error)), isError: true });

/** What an Undo throws when a later change has replaced what it would take back. */
export const changedSince = () => new Error(t("This has been changed again since, so it was not undone."));

/** Acts at once, and offers the way back that `act` gives. A failure of either is shown. */
export function undoable(message: string, act: () => Promise<() => Promise<unknown>>): Promise<void> {
  const actAndOffer = async () => offerUndo(message, await act());
  return trackAct(actAndOffer());
}

/** As `undoable`, where the way back is known beforehand. */
export const actWithUndo = (message: string, act: () => Promise<unknown>, undo: () => Promise<unknown>) =>
  undoable(message, () => act().then(() => undo));
