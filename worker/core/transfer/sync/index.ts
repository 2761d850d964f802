import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { wipingCopies } from "../../model/content/wipe.ts";
import { endAbandonedTransfers, pruneTransfer } from "./pieces.ts";

/** What a device and a server both do. */
export const syncFeature: Feature = {
  cleanups: [pruneTransfer],
  hooks: [on(wipingCopies, endAbandonedTransfers)],
};
