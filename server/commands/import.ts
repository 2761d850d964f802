import { createReadStream, existsSync, lstatSync, statSync } from "node:fs";
import { BlockList } from "node:net";
import { basename, dirname, join } from "node:path";
import { openForeign } from "../../worker/browser/sqlite/foreign.ts";
import { decodeMessage } from "../../worker/contract/stored-message.ts";
import type { Platform } from "../../worker/core/kernel/platform/platform.ts";
import type { Sql } from "../../worker/core/kernel/sql/sql.ts";
import { type OutFile, writeZip } from "../../worker/core/transfer/archive/write-zip.ts";
import { openMemos } from "../../worker/core/transfer/import/apps/memos-database.ts";
import { bucketPathOf, fileRows, localPathsOf } from "../../worker/core/transfer/import/apps/memos-files.ts";
import type { Restrictions } from "../../worker/core/transfer/import/apps/memos-rules.ts";
import { type Arrival, moveInMemos } from "../../worker/core/transfer/import/memos-instance.ts";
import { createScratch } from "../../worker/core/transfer/import/source/scratch.ts";
import { fileBlob } from "../files/range-blob.ts";
import { openHost } from "../host.ts";

interface ImportOptions {
  data: string;
  /** A folder with a copy of the S3 bucket. */
  bucket?: string;
  /** Accounts here that belong to their namesakes in Memos. */
  merge: string[];
}

/** @throws with the whole report, if one of the imports failed. */
export async function importInstance(path: string, { data, bucket, merge }: ImportOptions): Promise<string> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Error(`${path} is not a file.`);
  if (bucket && !statSync(bucket, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${bucket} is not a folder.`);
  const isDatabase = /\.db$/i.test(path);
  if (bucket && !isDatabase)
    throw new Error("--bucket goes with memos_prod.db. With a ZIP, put the copy of the bucket into it.");
  const host = await openHost({
    data,
    instanceUrl: "",
    allowed: new BlockList(),
    platform: { openForeign: openOnce() },
  });
  const { services } = host.app;
  const scratch = createScratch(services.platform);
  try {
    const parts = isDatabase ? await partsOf(services.platform, path, bucket) : new Map();
    const file =
      parts.size > 1
        ? await scratch.keep(writeZip(packed(parts), () => undefined))
        : fileBlob(path, statSync(path).size);
    const { arrivals, restrictions } = await moveInMemos(services, file, basename(path), merge);
    const reports = arrivals.map((arrival) => reportOn(services.platform.sql, arrival));
    const text = [...reports.flatMap(({ lines }) => lines), ...reportOnRules(restrictions)].join("\n");
    if (reports.some(({ hasFailed }) => hasFailed)) throw new Error(`not all has moved in.\n${text}`);
    return `${text}\nSecret links, webhooks, sign-in providers and the instance's other settings do not move.`;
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

/** The database with its log and the files that it names, each by its path in a ZIP. Nothing outside the two folders is read. */
async function partsOf(platform: Platform, path: string, bucket?: string): Promise<Map<string, string>> {
  const parts = new Map([["data/memos_prod.db", path]]);
  if (existsSync(`${path}-wal`)) parts.set("data/memos_prod.db-wal", `${path}-wal`);
  const entries = [...parts].map(([name, file]) => ({
    path: name,
    size: statSync(file).size,
    modified: () => undefined,
    read: () => createReadStream(file),
  }));
  function add(name: string, file: string): void {
    if (!parts.has(name) && existsSync(file) && lstatSync(file).isFile()) parts.set(name, file);
  }
  for (const row of fileRows(await openMemos({ entries }, platform.openForeign))) {
    for (const local of localPathsOf(row)) add(`data/${local}`, join(dirname(path), local));
    const key = bucketPathOf(row);
    if (bucket && key) add(`bucket/${key}`, join(bucket, key));
  }
  return parts;
}

function* packed(parts: Map<string, string>): Generator<OutFile> {
  for (const [path, file] of parts) {
    yield { path, modified: Math.floor(statSync(file).mtimeMs / 1000), content: createReadStream(file) };
  }
}

function reportOnRules({ publicAccess, disallowUserRegistration, disallowPasswordAuth }: Restrictions): string[] {
  const lines = [
    publicAccess === false
      ? "Public access is off, as it was in Memos."
      : "Visitors can read public notes once the server has --instance-url, or an admin turns public access on.",
  ];
  if (disallowUserRegistration) lines.push("Sign-up is off, as it was in Memos.");
  if (disallowPasswordAuth)
    lines.push("Only admins can sign in with a password, as in Memos. Add the provider, or change that rule.");
  return lines;
}

function reportOn(sql: Sql, { formerName, account, isNew, jobIds }: Arrival) {
  const ofJobs = <Row>(query: string) =>
    sql.all<Row>(`${query} IN (SELECT value FROM json_each(?))`, [JSON.stringify(jobIds)]);
  const [counts] = ofJobs<Record<"notes" | "files", number>>(
    "SELECT sum(notes) AS notes, sum(attachments) AS files FROM imports WHERE job_id",
  );
  const errors = ofJobs<{ error: string }>("SELECT DISTINCT error FROM jobs WHERE error != '' AND id").map(
    ({ error }) => decodeMessage(error).text,
  );
  const remarks = ofJobs<Record<"path" | "reason", string>>("SELECT path, reason FROM import_remarks WHERE job_id");
  const details = [...errors, ...remarks.map(({ path, reason }) => `${path}: ${decodeMessage(reason).text}`)];
  const lines = [
    `${account.username}: notes and comments added: ${counts?.notes}, files: ${counts?.files}`,
    ...(formerName === account.username ? [] : [`  Was "${formerName}" in Memos.`]),
    ...(isNew ? [] : ["  The account was here already, and keeps its password and tokens."]),
    ...details.map((line) => `  ${line}`),
  ];
  // The names come from the database, and must not steer the terminal.
  return { lines: lines.map((line) => line.replace(/\p{Cc}/gu, " ")), hasFailed: errors.length > 0 };
}
