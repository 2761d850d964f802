import type { Files } from "./files/files.ts";
import type { Platform } from "./platform/platform.ts";
import type { Store } from "./store/store.ts";

/** Where a core keeps things. Its other services are built on these. */
export interface Stores {
  platform: Platform;
  store: Store;
  files: Files;
}
