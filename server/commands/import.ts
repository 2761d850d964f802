import { createReadStream, existsSync, readdirSync, statSync } from "node:fs";
import { BlockList } from "node:net";
import { basename, dirname, join, relative } from "node:path";
import { type OutFile, writeZip } from "../../worker/core/archive/write-zip.ts";
import { type Arrival, moveInMemos } from "../../worker/core/import/apps/memos-instance.ts";
import { createScratch } from "../../worker/core/import/source/scratch.ts";
import type { Sql } from "../../worker/core/store/sql.ts";
import { openForeign } from "../../worker/sqlite/foreign.ts";
import { fileBlob } from "../files/range-blob.ts";
import { openHost } from "../host.ts";

/** @throws with the whole report, if one of the imports failed. */
export async function importInstance(data: string, path: string): Promise<string> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Error(`${path} is not a file.`);
  const host = await openHost({
    data,
    instanceUrl: "",
    allowed: new BlockList(),
    platform: { openForeign: openOnce() },
  });
  const { services } = host.app;
  const scratch = createScratch(services.platform);
  try {
    const beside = companionsOf(path);
    const file =
      beside.length > 0
        ? await scratch.keep(writeZip(packed(path, beside), () => undefined))
        : fileBlob(path, statSync(path).size);
    const arrivals = await moveInMemos(services, file, basename(path));
    const reports = arrivals.map((arrival) => reportOn(services.platform.sql, arrival));
    const text = reports.flatMap(({ lines }) => lines).join("\n");
    if (reports.some(({ hasFailed }) => hasFailed)) throw new Error(`not all has moved in.\n${text}`);
    return `${text}\nSecret links, webhooks, sign-in providers and the instance's settings do not move.`;
  } finally {
    await scratch.discard();
    host.close();
  }
}

/** Each user has two imports, and all read the same database, which takes up to 1 GiB of memory each time it is opened. */
function openOnce(): typeof openForeign {
  let opened: Promise<Sql> | undefined;
  return (...file) => (opened ??= openForeign(...file));
}

/** In its data folder, a database has its newest notes and its files beside it. */
function companionsOf(path: string): string[] {
  if (!/\.db$/i.test(path)) return [];
  const assets = join(dirname(path), "assets");
  const files = existsSync(assets) ? readdirSync(assets, { recursive: true, withFileTypes: true }) : [];
  return [
    ...[`${path}-wal`].filter(existsSync),
    ...files.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name)),
  ];
}

function* packed(path: string, companions: string[]): Generator<OutFile> {
  for (const file of [path, ...companions]) {
    const name = relative(dirname(path), file).replaceAll("\\", "/");
    const packedName = name.startsWith("assets/") ? name : name.replace(basename(path), "memos_prod.db");
    yield { path: packedName, modified: Math.floor(statSync(file).mtimeMs / 1000), content: createReadStream(file) };
  }
}

function reportOn(sql: Sql, { formerName, account, isNew, jobIds }: Arrival) {
  const ofJobs = <Row>(query: string) =>
    sql.all<Row>(`${query} IN (SELECT value FROM json_each(?))`, [JSON.stringify(jobIds)]);
  const [counts] = ofJobs<Record<"notes" | "files", number>>(
    "SELECT sum(notes) AS notes, sum(attachments) AS files FROM imports WHERE job_id",
  );
  const errors = ofJobs<{ error: string }>("SELECT DISTINCT error FROM jobs WHERE error != '' AND id").map(
    ({ error }) => error,
  );
  const remarks = ofJobs<Record<"path" | "reason", string>>("SELECT path, reason FROM import_remarks WHERE job_id");
  const lines = [
    `${account.username}: notes and comments added: ${counts?.notes}, files: ${counts?.files}`,
    ...(formerName === account.username ? [] : [`  Was "${formerName}" in Memos.`]),
    ...(isNew ? [] : ["  The account was here already, and keeps its password and tokens."]),
    ...[...errors, ...remarks.map(({ path, reason }) => `${path}: ${reason}`)].map((line) => `  ${line}`),
  ];
  // The names come from the database, and must not steer the terminal.
  return { lines: lines.map((line) => line.replace(/\p{Cc}/gu, " ")), hasFailed: errors.length > 0 };
}
