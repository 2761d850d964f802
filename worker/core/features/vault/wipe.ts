import { ApiError } from "../../../contract/errors.ts";
import { pause } from "../../../contract/pause.ts";
import { coalesce } from "../../kernel/async/turns.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Services } from "../../kernel/services.ts";
import { checkpointIfDue, truncateLog } from "../../kernel/sql/checkpoint.ts";
import { withoutFlush } from "../../kernel/sql/flush.ts";
import { deleteMeta, readMeta } from "../../kernel/sql/meta.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { wipingCopies } from "../../model/content/wipe.ts";
import { beginScrub, dueScrub } from "../../model/revisions/scrub.ts";
import { compact, shrink } from "../storage/compact.ts";
import { zeroUnusedBytes } from "./unused-space.ts";

const SLICE_PAGES = 200;
/** A request waits so long for the wipe that it caused, which is enough for all but a large database. */
const WAIT_MILLISECONDS = 2000;

export const isWipeDue = (sql: Sql) => !!(readMeta(sql, "wipe") || dueScrub(sql));

/** Removes what is left of text that has been encrypted or erased. It needs no key, so a server and a locked device do it too. */
export function createWiper(services: Services, encrypting: () => Promise<void>, onChange: () => void) {
  const { platform, store } = services;
  const { sql } = platform;
  const requested = () => readMeta(sql, "wipe");
  let seen = requested();
  let startCount = 0;

  async function wipeWhileAsked(): Promise<void> {
    await platform.giveWay();
    while (requested()) {
      await encrypting();
      const request = requested();
      await wipe(services);
      if (requested() === request) store.write(() => deleteMeta(sql, "wipe"));
    }
    onChange();
  }

  async function scrubWhileAsked(): Promise<void> {
    while (dueScrub(sql) && !requested()) {
      const finishScrub = beginScrub(sql);
      await scrub(services);
      store.write(finishScrub);
    }
  }

  // A wipe that finds no room, or a reader in its way, stays requested, and is tried again with the chores.
  const wiping = coalesce(() =>
    wipeWhileAsked()
      .then(scrubWhileAsked)
      .catch((error) => {
        if (!(error instanceof ApiError)) platform.reportError(error);
      }),
  );

  return {
    isWiping: () => !!requested(),
    run: async () => (isWipeDue(sql) ? wiping.run() : undefined),
    /** Starts one if a write has asked for it. */
    check(): void {
      const request = requested();
      if (!request || request === seen) return;
      seen = request;
      startCount += 1;
      wiping.run();
      onChange();
    },
    /** Gives a way to wait a little for a wipe that is asked for from now on. */
    watch() {
      const before = startCount;
      return () => (startCount === before ? undefined : Promise.race([wiping.settled(), pause(WAIT_MILLISECONDS)]));
    },
  };
}

async function wipe(services: Services): Promise<void> {
  const { platform, store } = services;
  const { sql } = platform;
  store.write(() => deleteCopies(sql));
  for (const wipeCopies of store.handlersOf(wipingCopies)) await wipeCopies(services);
  await platform.eraseSnapshots?.();
  await scrub(services);
}

/** Removes deleted text from the search index, from unused space and from the WAL. It deletes nothing that is still of use. */
async function scrub(services: Services): Promise<void> {
  const { platform } = services;
  const { sql } = platform;
  if (!sql.vacuum) {
    await compact(services);
    return zeroUnusedSpace(platform);
  }
  const { bytes } = one<{ bytes: number }>(
    sql,
    "SELECT page_count * page_size AS bytes FROM pragma_page_count, pragma_page_size",
  );
  // What could stop it is tried first. Each attempt would otherwise add the whole database to a log that a reader keeps.
  platform.ensureRoom(2 * bytes);
  truncateLog(sql);
  await compact(services);
  await sql.vacuum();
  await shrink(platform);
}

/** `secure_delete` alone is not enough: it leaves the copies that SQLite made when it moved a row to another page. */
async function zeroUnusedSpace(platform: Platform): Promise<void> {
  const { sql, giveWay } = platform;
  // Otherwise a save could free a page that is yet to be wiped, or move its old bytes into one that has been.
  sql.script("PRAGMA main.secure_delete = ON");
  try {
    for (let page: number | undefined = 1; page !== undefined; await giveWay()) {
      platform.ensureRoom(0);
      const first: number = page;
      withoutFlush(sql, () => {
        page = zeroUnusedBytes(sql, first, SLICE_PAGES);
      });
      checkpointIfDue(sql);
    }
    await shrink(platform);
  } finally {
    sql.script("PRAGMA main.secure_delete = OFF");
  }
}

const PROTECTED = "SELECT uid FROM notes WHERE is_protected = 1";

/**
 * Rows that repeat a note's text or its file's name, and can be done without. An import's Undo keeps a protected note's earlier
 * envelope, which is no plain text.
 */
function deleteCopies(sql: Sql): void {
  sql.script(`
    DELETE FROM import_changes WHERE before IS NOT NULL AND entity IN ('note', 'attribute')
      AND before -> '$.unmerged' IS NOT '[]'
      AND substr(uid, 1, instr(uid || '/', '/') - 1) IN (${PROTECTED});
    DELETE FROM deliveries WHERE body != '' AND NOT body ->> '$.memo.protected' AND substr(body ->> '$.memo.name', 7) IN (${PROTECTED});
    DELETE FROM import_remarks WHERE job_id IN (SELECT id FROM jobs WHERE state != 'RUNNING'
      AND author_id IN (SELECT user_id FROM vault_keys));
    UPDATE jobs SET params = json_set(params, '$.filename', '') WHERE kind = 'import' AND state != 'RUNNING'
      AND id IN (SELECT job_id FROM import_changes WHERE entity = 'note' AND uid IN (${PROTECTED}));`);
}
