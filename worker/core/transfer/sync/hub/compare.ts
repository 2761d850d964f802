import { createDigest } from "../../../kernel/bytes/digest.ts";
import type { Call } from "../../../kernel/http/route.ts";
import { createPacer } from "../../../kernel/store/pacer.ts";
import { findVersion } from "../../../model/replica/versions.ts";
import { checksumOf, digestsOf } from "../checksums.ts";
import type { CompareReply, CompareRequest, LogStatus } from "../protocol.ts";
import { openView } from "./view.ts";

const COMPARED_AT_ONCE = 1000;

/** Sums up the next stretch of what the account is given. */
export async function compare(
  call: Call<"">,
  { kind, after, list }: CompareRequest,
): Promise<Omit<CompareReply, keyof LogStatus>> {
  const { sql, platform } = call;
  const digest = await createDigest();
  const view = openView(call);
  const digests = await digestsOf(
    { sql, digest, pace: createPacer(platform) },
    { kind, after, limit: COMPARED_AT_ONCE },
    (id) => {
      const row = findVersion(sql, { kind, id });
      return row && view.show({ kind, id }, row);
    },
  );
  view.close();
  return {
    upTo: digests[COMPARED_AT_ONCE - 1]?.[0] ?? null,
    checksum: checksumOf(digest, digests),
    digests: list ? digests : [],
  };
}
