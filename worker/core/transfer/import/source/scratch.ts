import { message } from "../../../../contract/message.ts";
import type { Platform, Spooled } from "../../../kernel/platform/platform.ts";
import { refusal } from "./source.ts";

const MAX_BYTES = 64e9;

export type Scratch = ReturnType<typeof createScratch>;

/** Files that last as long as one run of an import. */
export function createScratch({ spool, giveWay }: Platform) {
  const kept: Spooled[] = [];
  return {
    async keep(chunks: AsyncIterable<Uint8Array>): Promise<Blob> {
      const source = chunks[Symbol.asyncIterator]();
      // A browser would put an error of its own in the place of ours.
      let failure: unknown;
      const body = new ReadableStream<Uint8Array>({
        async pull(controller) {
          await giveWay();
          const next = await source.next().catch((error) => {
            failure = error;
          });
          if (!next || next.done) controller.close();
          else controller.enqueue(next.value.slice());
        },
      });
      const spooled = await spool(new Response(body), MAX_BYTES);
      if (spooled) kept.push(spooled);
      if (failure || !spooled) {
        throw (
          failure ?? refusal(message("import.unpacks-too-large", "It unpacks to more than 64 GB, which is the limit."))
        );
      }
      return spooled.content;
    },
    async discard(): Promise<void> {
      for (const { discard } of kept.splice(0)) await discard();
    },
  };
}
