import type { Transaction } from "./store.ts";

/** Does one transaction's worth of long work, and says whether there is more. */
export type Step = (transaction: Transaction) => boolean;
