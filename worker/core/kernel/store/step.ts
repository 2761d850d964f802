import type { Transaction } from "./store.ts";

/** Does one short slice of background work, and says whether there is more. */
export type Chore = (transaction: Transaction) => boolean;
