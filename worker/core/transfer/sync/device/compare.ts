import { message } from "../../../../contract/message.ts";
import { createDigest } from "../../../kernel/bytes/digest.ts";
import type { Key } from "../../../kernel/entities/record.ts";
import { createPacer } from "../../../kernel/store/pacer.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { updateLink } from "../../../model/replica/link.ts";
import { findPending, setBase } from "../../../model/replica/pending.ts";
import { checksumOf, digestsOf } from "../checksums.ts";
import { KIND_NAMES, kindOf } from "../kinds.ts";
import type { CompareReply, CompareRequest } from "../protocol.ts";
import { readRecord } from "../versions.ts";
import { drop } from "./foreign.ts";
import { logComparison } from "./log.ts";
import { fetchRecords } from "./pull.ts";
import { acceptLogStatus, type Round } from "./round.ts";

async function ask(round: Round, stretch: Pick<CompareRequest, "kind" | "after" | "list">): Promise<CompareReply> {
  const { source, carrier, link } = round;
  const reply = await carrier.compare({ ...stretch, source, seen: link().seen });
  acceptLogStatus(round, reply);
  return reply;
}

/**
 * Compares all records here with the server's, a stretch at a time, and takes in or gives back whatever differs.
 * The files are compared afterwards, beside the rounds.
 */
export async function compare(round: Round): Promise<void> {
  const { platform, store } = round;
  const { sql } = platform;
  const tools = { sql, digest: await createDigest(), pace: createPacer(platform) };
  const { run } = round.link().seen ?? {};
  let differences = 0;
  for (const kind of KIND_NAMES) {
    for (let after: string | null = ""; after !== null; ) {
      const stretch = { kind, after };
      const ownUpTo = (upTo: string | null) =>
        digestsOf(tools, { ...stretch, upTo }, (id) => readRecord(sql, { kind, id }));
      let theirs: CompareReply = await ask(round, stretch);
      if (checksumOf(tools.digest, await ownUpTo(theirs.upTo)) !== theirs.checksum) {
        theirs = await ask(round, { ...stretch, list: true });
        const own = new Map(await ownUpTo(theirs.upTo));
        const other = new Map(theirs.digests);
        const keys = [...new Set([...other.keys(), ...own.keys()])]
          .filter((id) => own.get(id) !== other.get(id))
          .map((id) => ({ kind, id }));
        differences += keys.filter((key) => !findPending(sql, key)).length;
        await fetchRecords(round, keys, (transaction, key) => refill(round, transaction, key));
      }
      after = theirs.upTo;
    }
  }
  // A server that has started anew meanwhile may have been restored again.
  if (round.link().seen?.run !== run) return compare(round);
  store.write((transaction) => {
    updateLink(sql, { compareTime: platform.now(), fileComparison: { wereRecordsSame: differences === 0 } });
    if (differences === 0) return;
    // What they lacked may be among the records that are now given back.
    sql.run("UPDATE pending SET hold = NULL WHERE hold = 'REFUSED'");
    logComparison(
      transaction,
      "WARNING",
      message("sync.records-mended", "Records that differed are being mended: {count}.", { count: differences }),
    );
  });
}

/** The server has nothing under this key. Only a tombstone can take the account's own data off a device. */
function refill(round: Round, transaction: Transaction, key: Key): void {
  const { sql } = transaction;
  const kind = kindOf(key.kind);
  if (kind.isServerMade || kind.owner(sql, key.id) !== round.userId) drop(round, transaction, key);
  else if (!findPending(sql, key)) setBase(sql, key, readRecord(sql, key));
}
