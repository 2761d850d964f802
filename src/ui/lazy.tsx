import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { NOT_STORED } from "../../worker/contract/loaded.ts";
import { tMessage } from "../locales/i18n.ts";
import { showError } from "./toasts.ts";

/** What to say when lazy code cannot be fetched. */
export const notStored = () => tMessage(NOT_STORED);

let held: Promise<unknown> = Promise.resolve();

/** No component's code is fetched before then. */
export function holdLazyCode(until: Promise<unknown>): void {
  held = until;
}

/** A component whose code is fetched when it is first drawn, or once `preloadAfter` resolves. */
export function lazy<Props extends object>(load: () => Promise<ComponentType<Props>>, preloadAfter?: Promise<unknown>) {
  const component = signal<ComponentType<Props>>();
  const fetchCode = () => held.then(load).then((loaded) => (component.value = loaded));
  preloadAfter?.then(fetchCode).catch(console.warn);
  return (props: Props) => {
    const Loaded = component.value;
    if (Loaded) return <Loaded {...props} />;
    fetchCode().catch(() => showError(notStored()));
    return null;
  };
}
