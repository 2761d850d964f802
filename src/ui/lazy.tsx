import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { t } from "./i18n.ts";
import { showError } from "./toasts.ts";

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
    fetchCode().catch(() => showError(t("This part of Satchel is not stored yet. Go online and reload the page.")));
    return null;
  };
}
