import type { Key } from "../../kernel/entities/record.ts";
import { hook } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";

/** A record was found damaged, or was accepted as it is. Other replicas may have a good copy, or want one. */
export const damageChanged = hook<(transaction: Transaction, key: Key) => void>("damageChanged");
