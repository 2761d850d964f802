import { message } from "../../../../contract/message.ts";
import { isSame } from "../../../kernel/entities/fields.ts";
import { withoutFlush } from "../../../kernel/sql/flush.ts";
import { type Link, updateLink } from "../../../model/replica/link.ts";
import type { LogStatus } from "../protocol.ts";
import type { Carrier } from "./carrier.ts";
import { log } from "./log.ts";
import type { Replica } from "./replica.ts";

/** A clock that is off by less than this is left alone, so that an idle round has nothing to store. */
const CLOCK_TOLERANCE = 500;

/** One exchange with the server. Rounds never overlap. */
export interface Round extends Replica {
  carrier: Carrier;
  source: string;
  closing: AbortSignal;
  link(): Link;
  /** The link's `clockOffset`, which every write needs. */
  clock: { offset: number };
  counts: { sent: number; received: number };
  /** The names of records whose deltas the server could not apply. */
  wantedWhole: Set<string>;
  /** How many of its pushes were answered with `BEHIND`. */
  behindCount: number;
  /** How many files the server wants given back, and how many of them were left after this device last tried. */
  wantedFiles: { count: number; leftCount: number };
  onProgress(): void;
}

/** Takes note of what every reply tells. It comes before the reply's records are stored, so that losing them is noticed. */
export function acceptLogStatus({ platform, store, link, clock, wantedFiles }: Round, status: LogStatus): void {
  const { mark, isRewound, time, hasPublicAccess } = status;
  const { seen, clockOffset } = link();
  wantedFiles.count = status.wantedFileCount ?? wantedFiles.count;
  const offset = time - platform.now();
  const isClockOff = Math.abs(offset - clockOffset) > CLOCK_TOLERANCE;
  if (isClockOff) clock.offset = offset;
  const isMarkKnown = seen?.run === mark.run && (seen.seq > mark.seq || isSame(seen, mark));
  const isKnown = isMarkKnown && hasPublicAccess === link().hasPublicAccess;
  if (!isRewound && !isClockOff && isKnown) return;
  withoutFlush(platform.sql, () =>
    store.write((transaction) => {
      updateLink(transaction.sql, { seen: mark, hasPublicAccess });
      if (isClockOff) updateLink(transaction.sql, { clockOffset: offset });
      if (!isRewound) return;
      // Positions in its log mean something else now, so what differs is found by comparing.
      updateLink(transaction.sql, { cursor: mark.seq, compareTime: undefined });
      log(
        transaction,
        "WARNING",
        message(
          "sync.server-rewound",
          "The server has lost changes, as after a restore. This device is giving them back.",
        ),
      );
    }),
  );
}
