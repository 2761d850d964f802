import { randomId } from "../../../contract/ids.ts";
import type { Services } from "../../kernel/services.ts";
import { checkpointIfDue } from "../../kernel/sql/checkpoint.ts";
import { withoutFlush } from "../../kernel/sql/flush.ts";
import { writeMeta } from "../../kernel/sql/meta.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { mergeIndex } from "../../model/derived/index-merges.ts";

/** Longer slices write less, and a server is not what anyone types into. */
const SLICE_MILLISECONDS = { device: 20, server: 80 };
/** From so many records on, the search index is merged between them, as in an import. */
const BULK = 50;

/** Given by a step that did something which has to commit before the step is tried again. */
export const COMMIT_FIRST = Symbol();

/** Runs a step for each item, in transactions so short that requests get in between. An item for which `wait` gives a promise is not ready. */
export async function writeInSlices<Item>(
  { platform, store }: Pick<Services, "platform" | "store">,
  actorId: number,
  items: Item[],
  step: (transaction: Transaction, item: Item) => unknown,
  wait?: (item: Item) => Promise<unknown> | undefined,
): Promise<void> {
  const { sql, giveWay, server } = platform;
  const isBulk = items.length >= BULK;

  function slice(work: (transaction: Transaction, hasTime: () => boolean) => void): void {
    const end = performance.now() + SLICE_MILLISECONDS[server ? "server" : "device"];
    const commit = () =>
      store.write((transaction) => work(transaction, () => performance.now() < end), { actorId, isBulk, isSync: true });
    // What a power cut takes from a device is fetched again.
    if (server && !isBulk) commit();
    else withoutFlush(sql, commit);
  }

  async function tidy(): Promise<void> {
    for (let hasMerged = true; hasMerged; ) {
      await giveWay();
      if (checkpointIfDue(sql)) await giveWay();
      slice((_, hasTime) => {
        do hasMerged = mergeIndex(sql);
        while (hasMerged && hasTime());
      });
    }
  }

  for (let done = 0; done < items.length; ) {
    // A server tidies once, while it would otherwise wait for the first texts to be parsed.
    if (isBulk && (!server || done === 0)) await tidy();
    await wait?.(items[done] as Item);
    slice((transaction, hasTime) => {
      for (const item of items.slice(done)) {
        if (wait?.(item) || step(transaction, item) === COMMIT_FIRST) return;
        done++;
        if (!hasTime()) return;
      }
    });
    if (done < items.length || isBulk) await giveWay();
  }
  // A server's answer must hold, and this commit takes all before it to the disk.
  if (server && isBulk) store.write(() => writeMeta(sql, "flush", randomId()));
}
