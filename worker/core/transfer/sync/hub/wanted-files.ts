import { ApiError } from "../../../../contract/errors.ts";
import { type Call, route } from "../../../kernel/http/route.ts";
import { one } from "../../../kernel/sql/sql.ts";
import { type WantedReply, WantedRequest } from "../wanted-files.ts";
import { readMessage, replyWith } from "./messages.ts";

const FILES_IN_A_STRETCH = 200;
/** A bucket takes longer to answer than to be asked. */
const CHECKED_TOGETHER = 4;
/** Well within the time that a device or a proxy waits for a reply. */
const STRETCH_MILLISECONDS = 10_000;

const IS_THE_CALLERS =
  "EXISTS (SELECT 1 FROM attachments a INDEXED BY attachments_by_hash WHERE a.hash = files.hash AND a.author_id = ?)";

export const wantedFilesRoute = route("POST sync/files:wanted", async (call) =>
  replyWith(await wantedFiles(call, await readMessage(call.request, WantedRequest))),
);

/** How many of the caller's files are known to be damaged. */
export function wantedFileCount({ sql, actor }: Call<"">): number {
  const counting = `SELECT count(*) AS count FROM files WHERE damage IS NOT NULL AND ${IS_THE_CALLERS}`;
  return one<{ count: number }>(sql, counting, [actor.id]).count;
}

async function wantedFiles({ sql, actor, files }: Call<"">, { after, depth }: WantedRequest): Promise<WantedReply> {
  const stretch = sql
    .all<{ hash: string }>(
      `SELECT hash FROM files WHERE hash > ? ${depth ? "" : "AND damage IS NOT NULL"} AND ${IS_THE_CALLERS}
       ORDER BY hash LIMIT ?`,
      [after, actor.id, FILES_IN_A_STRETCH],
    )
    .map(({ hash }) => hash);
  const end = stretch[FILES_IN_A_STRETCH - 1] ?? null;
  if (!depth) return { hashes: stretch, upTo: end };

  const hashes: string[] = [];
  const deadline = performance.now() + STRETCH_MILLISECONDS;
  for (let start = 0; start < stretch.length; start += CHECKED_TOGETHER) {
    const group = stretch.slice(start, start + CHECKED_TOGETHER);
    const found = await Promise.all(group.map((hash) => files.inspect(hash, depth)));
    // The bucket is failing, and would fail for each of the others too.
    const outage = found.find(({ error }) => error instanceof ApiError);
    if (outage) throw outage.error;
    hashes.push(...group.filter((_, index) => found[index]?.fault));
    if (performance.now() > deadline) return { hashes, upTo: group.at(-1) ?? null };
  }
  return { hashes, upTo: end };
}
