import type { StorageSetting } from "../../worker/contract/instance-settings.ts";
import { readMeta } from "../../worker/core/kernel/sql/meta.ts";
import type { Sql } from "../../worker/core/kernel/sql/sql.ts";
import { readInstanceSetting } from "../../worker/core/model/users/instance-settings.ts";
import type { Outgoing } from "../net/outgoing.ts";
import { type BucketConfig, bucketUrl, openBucket } from "./bucket.ts";

/** Each bucket that ever took a file is remembered, so a file is found wherever it was put. */

export const configOf = ({ s3Config, filepathTemplate }: StorageSetting): BucketConfig | undefined =>
  s3Config ? { ...s3Config, prefix: /^\/*((?:[\w-][\w.-]*\/)*)/.exec(filepathTemplate)?.[1] ?? "" } : undefined;

export const rememberedBuckets = (sql: Sql): BucketConfig[] => JSON.parse(readMeta(sql, "buckets") ?? "[]");

/** Those that may have a file of this name. The setting has the newest credentials for its bucket. */
export function usedBuckets(sql: Sql, name = ""): BucketConfig[] {
  const used = name.includes(".") ? [] : rememberedBuckets(sql);
  const set = used.length > 0 ? configOf(readInstanceSetting(sql, "STORAGE")) : undefined;
  return used.map((config) =>
    set && bucketUrl(set).href === bucketUrl(config).href ? { ...set, prefix: config.prefix } : config,
  );
}

/** @throws ApiError if no bucket has it and one of them failed. */
export async function findInBuckets(sql: Sql, outgoing: Outgoing, name: string) {
  let failure: unknown;
  for (const config of usedBuckets(sql, name)) {
    try {
      const content = await openBucket(config, outgoing).read(name);
      if (content) return { config, content };
    } catch (error) {
      failure ??= error;
    }
  }
  if (failure) throw failure;
  return undefined;
}
