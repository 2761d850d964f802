import type { Mark } from "../../../kernel/entities/record.ts";
import type { Platform } from "../../../kernel/platform/platform.ts";
import { endOfRun, positionOf } from "../../../model/replica/runs.ts";
import { hasPublicAccess } from "../../../model/users/instance-settings.ts";
import type { LogStatus } from "../protocol.ts";

export function logStatusOf(platform: Platform, run: string, seen?: Mark): LogStatus {
  const { sql, now } = platform;
  const seq = positionOf(sql);
  const end = seen && endOfRun(sql, seen.run);
  return {
    mark: { run, seq },
    isRewound: !!seen && (!end || seen.seq > end.seq),
    time: now(),
    hasPublicAccess: hasPublicAccess(platform),
  };
}
