import type { Key } from "../../../kernel/entities/record.ts";
import type { Feature } from "../../../kernel/feature.ts";
import { on } from "../../../kernel/store/hooks.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { damageChanged } from "../../../model/checksums/hooks.ts";
import { moveToEndOfLog } from "../../../model/replica/versions.ts";
import { isReadable } from "../versions.ts";
import { serveSync } from "./routes.ts";

export const hubFeature = (closing: AbortSignal): Feature => ({
  routes: (services) => serveSync(services, closing),
  hooks: [on(damageChanged, showToDevices)],
});

/** A device that has a good copy gives it back when it gets the damaged one. */
function showToDevices({ sql }: Transaction, key: Key): void {
  if (isReadable(sql, key)) moveToEndOfLog(sql, [key]);
}
