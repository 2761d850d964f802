import type { Importing } from "../../../kernel/entities/archived.ts";
import { PARTS } from "../../archive/account.ts";
import { type ImportedParts, skipped } from "../items.ts";
import type { Ledger } from "./ledger.ts";
import { findRespondedTo } from "./notes.ts";

/** Hands each value to the entity that declared its field. */
export function writeParts(ledger: Ledger, { path, values }: ImportedParts): void {
  for (const part of PARTS) {
    const value = values[part.field];
    if (value !== undefined) part.import(importingFor(ledger, part.entity, path), value);
  }
}

function importingFor(ledger: Ledger, entity: string, path: string): Importing {
  return {
    transaction: ledger.transaction,
    userId: ledger.authorId,
    remember: (id, before) => ledger.remember(entity, id, before),
    skip: (reason) => ledger.remark(skipped(path, reason)),
    ownId: ledger.ids.own,
    findNote: (id) => findRespondedTo(ledger, ledger.ids.known(id))?.id,
  };
}
