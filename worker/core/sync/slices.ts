import { withoutFlush } from "../jobs/jobs.ts";
import { mergeIndex } from "../search/index-merges.ts";
import type { Services } from "../services.ts";
import { checkpointIfDue } from "../store/checkpoint.ts";
import type { Transaction } from "../store/store.ts";

const SLICE_MILLISECONDS = 20;
const MERGE_PAGES = 48;
/** From so many records on, the search index is merged between them, as in an import. */
const BULK = 50;

/** Given by a step that did something which has to commit before the step is tried again. */
export const COMMIT_FIRST = Symbol();

/** Runs a step for each item, in transactions so short that requests get in between. */
export async function writeInSlices<Item>(
  { platform, store }: Pick<Services, "platform" | "store">,
  actorId: number,
  items: Item[],
  step: (transaction: Transaction, item: Item) => unknown,
): Promise<void> {
  const { sql, giveWay } = platform;
  const isBulk = items.length >= BULK;
  for (let done = 0; done < items.length; ) {
    const slice = (transaction: Transaction) => {
      const end = performance.now() + SLICE_MILLISECONDS;
      while (isBulk && mergeIndex(sql, MERGE_PAGES)) if (performance.now() > end) return;
      for (const item of items.slice(done)) {
        if (step(transaction, item) === COMMIT_FIRST) return;
        done++;
        if (performance.now() > end) return;
      }
    };
    const commit = () => store.write(slice, { actorId, isBulk, isSync: true });
    // What a power cut takes from a device is fetched again. A server's answer must hold.
    if (platform.server) commit();
    else withoutFlush(sql, commit);
    if (done < items.length || isBulk) await giveWay();
    if (isBulk && checkpointIfDue(sql)) await giveWay();
  }
}
