import { message } from "../../../../contract/message.ts";
import { attachedFiles } from "../../../features/storage/check.ts";
import type { Depth } from "../../../kernel/files/damage.ts";
import { createPacer } from "../../../kernel/store/pacer.ts";
import { IS_ON_BOTH_SIDES, isAttached, markForFetching } from "../../../model/files/remote-files.ts";
import { updateLink } from "../../../model/replica/link.ts";
import type { WantedReply } from "../wanted-files.ts";
import { isAboutTheFile, sendFile } from "./files.ts";
import { log, logComparison } from "./log.ts";
import type { Round } from "./round.ts";

/** Repairs the files that one side has lost, or has damaged, from the other side's copy. */

/** Does nothing if the server wants only what this device could not give the last time. */
export async function giveBackWantedFiles(round: Round): Promise<void> {
  const { count, leftCount } = round.wantedFiles;
  if (count > 0 && count !== leftCount) await giveBackFiles(round);
}

/** Says whether it was due. */
export async function compareFilesIfDue(round: Round): Promise<boolean> {
  const comparison = round.link().fileComparison;
  if (comparison) await compareFiles(round, comparison.wereRecordsSame);
  return !!comparison;
}

async function compareFiles(round: Round, wereRecordsSame: boolean): Promise<void> {
  const { store, link } = round;
  const depth = link().comparesBytes ? "BYTES" : "LENGTH";
  // If reading every byte is cut off, it is not begun again unasked.
  if (depth === "BYTES") store.write(({ sql }) => updateLink(sql, { comparesBytes: undefined }));
  const onServer = await giveBackFiles(round, depth).catch((error) => {
    if (!isAboutTheFile(error)) throw error;
    store.write((transaction) =>
      log(
        transaction,
        "WARNING",
        message("sync.files-unchecked", "The server's files could not be checked. {cause}", { cause: error.info }),
      ),
    );
    return undefined;
  });
  const lostHere = await findLostFiles(round, depth, onServer?.left ?? new Set());
  store.write((transaction) => {
    updateLink(transaction.sql, { fileComparison: undefined });
    if (lostHere > 0) {
      log(
        transaction,
        "INFO",
        message("sync.files-lacking-here", "Files that this device lacks and the server has: {count}.", {
          count: lostHere,
        }),
      );
    }
    if (onServer?.left.size) {
      const info = message(
        "sync.files-lost",
        "Files that are missing or damaged on the server, and that this device cannot give back: {count}.",
        { count: onServer.left.size },
      );
      log(transaction, "WARNING", info);
    }
    if (wereRecordsSame && lostHere === 0 && onServer?.givenCount === 0 && onServer.left.size === 0) {
      logComparison(transaction, "INFO", message("sync.all-same", "Everything is the same."));
    }
  });
}

/** Sends the files that the server wants, and gives the hashes of those that it is `left` without. */
async function giveBackFiles(round: Round, depth?: Depth) {
  const { carrier, store, wantedFiles } = round;
  const left = new Set<string>();
  let givenCount = 0;
  for (let after: string | null = ""; after !== null; ) {
    const wanted: WantedReply = await carrier.wantedFiles({ after, depth });
    for (const hash of wanted.hashes) {
      if (await giveBack(round, hash)) givenCount += 1;
      else left.add(hash);
    }
    after = wanted.upTo;
  }
  wantedFiles.count = left.size;
  wantedFiles.leftCount = left.size;
  if (givenCount > 0) {
    const info = message(
      "sync.files-given-back",
      "Files that were missing or damaged on the server, and that this device gave back: {count}.",
      { count: givenCount },
    );
    store.write((transaction) => log(transaction, "WARNING", info));
  }
  return { givenCount, left };
}

async function giveBack(round: Round, hash: string): Promise<boolean> {
  const { stored, fault } = await round.files.inspect(hash);
  if (!stored || fault) return false;
  try {
    return await sendFile(round, hash, stored, () => isAttached(round.platform.sql, hash));
  } catch (error) {
    if (!isAboutTheFile(error)) throw error;
    return false;
  }
}

/**
 * Finds the files that should be here whole and are not, as when a database is restored on a new device. Missing ones are
 * marked for fetching, and altered ones fetched at once. Gives their number.
 */
async function findLostFiles({ platform, store, files, closing }: Round, depth: Depth, lostOnServer: Set<string>) {
  const pace = createPacer(platform);
  const missing: string[] = [];
  let alteredCount = 0;
  for (const { hash, size } of attachedFiles(platform.sql, IS_ON_BOTH_SIDES)) {
    closing.throwIfAborted();
    await pace();
    if (lostOnServer.has(hash)) continue;
    if ((await platform.files.read(hash))?.size !== size) {
      missing.push(hash);
      continue;
    }
    const { fault, wasMended } = await files.check(hash, depth);
    if (fault || wasMended) alteredCount += 1;
  }
  if (missing.length > 0) store.write(({ sql }) => markForFetching(sql, missing));
  return missing.length + alteredCount;
}
