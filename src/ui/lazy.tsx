import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { t } from "./i18n.ts";

/** A component whose code is fetched when it is first drawn. */
export function lazy<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  const state = signal<{ Loaded?: ComponentType<Props>; failed?: boolean }>({});
  let started = false;
  return (props: Props) => {
    if (!started) {
      started = true;
      load().then(
        (Loaded) => (state.value = { Loaded }),
        () => (state.value = { failed: true }),
      );
    }
    const { Loaded, failed } = state.value;
    if (failed)
      return <p role="alert">{t("This part of Satchel is not stored yet. Go online and reload the page.")}</p>;
    return Loaded ? <Loaded {...props} /> : null;
  };
}
