import type { ComponentType, VNode } from "preact";

/** A registry is a list that features add to, and that code below them reads without knowing those features. */

export interface Ordered {
  /** The lowest comes first. Entries with the same order, or with none, come as they were added. */
  order?: number;
}

const DEFAULT_ORDER = 1000;

export function sortEntries<Entry extends Ordered>(entries: Entry[]): Entry[] {
  return entries.toSorted((a, b) => (a.order ?? DEFAULT_ORDER) - (b.order ?? DEFAULT_ORDER));
}

/** For what the first screen needs. Its entries are in the first script, so they should load their code lazily. */
export function createRegistry<Entry extends object>() {
  let entries: (Entry & Ordered)[] = [];
  return {
    add(...added: (Entry & Ordered)[]): void {
      entries = sortEntries([...entries, ...added]);
    },
    entries: () => entries,
  };
}

/**
 * For what can come after the first screen. A feature adds a way to import a module, which exports a function under the
 * registry's name. That is called each time the entries are read, so they follow the language and the app's state.
 */
export function createLazyRegistry<Name extends string, Entry extends object>(name: Name) {
  type Module = Record<Name, () => (Entry & Ordered)[]>;
  const importers: (() => Promise<Module>)[] = [];
  let modules: Module[] = [];
  return {
    add(importer: () => Promise<Module>): void {
      importers.push(importer);
    },
    async load(): Promise<void> {
      if (modules.length === importers.length) return;
      const loaded = await Promise.all(importers.map((importer) => importer()));
      if (loaded.length > modules.length) modules = loaded;
    },
    /** Empty until `load` has resolved. */
    entries: () => sortEntries(modules.flatMap((module) => module[name]())),
  };
}

/** A component that a feature puts into a place which other code draws. */
export interface Part<Props = object> extends Ordered {
  /** While this is false the component is not drawn, and a lazy one is not fetched. */
  when?(props: Props): unknown;
  Component: ComponentType<Props>;
}

export function drawParts<Props extends object>(registry: { entries(): Part<Props>[] }, props: Props): VNode[] {
  return registry.entries().flatMap(({ when, Component }, index) => {
    return !when || when(props) ? [<Component key={index} {...props} />] : [];
  });
}
