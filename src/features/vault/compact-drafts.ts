import { promisifyRequest } from "idb-keyval";
import { pause } from "../../../worker/contract/pause.ts";
import { flushDrafts } from "../../notes/drafts/drafts.ts";

const SCRATCH = ["satchel-scratch-1", "satchel-scratch-2", "satchel-scratch-3"];
/** The browser compacts after it has reported the deletion. */
const COMPACTION_WAIT = 200;

/**
 * Chromium's IndexedDB keeps deleted values in its LevelDB files, and has no call to drop them. But deleting a database
 * makes it compact those files: the first deletion turns the log into a table, and the next, of older databases, merge that
 * table with the others. Nothing promises this, so a failure is no error.
 */
export async function compactDrafts(): Promise<void> {
  await flushDrafts();
  try {
    for (const name of SCRATCH) (await promisifyRequest(indexedDB.open(name))).close();
    for (const name of SCRATCH.toReversed()) {
      await promisifyRequest(indexedDB.deleteDatabase(name));
      await pause(COMPACTION_WAIT);
    }
  } catch {}
}
