import type { z } from "zod";
import { infoOf } from "../../../../contract/errors.ts";
import { message } from "../../../../contract/message.ts";
import { decodeMessage } from "../../../../contract/stored-message.ts";
import { fromUtf8 } from "../../../kernel/bytes/utf8.ts";
import { validate } from "../../../kernel/http/input.ts";
import { ARCHIVE_VERSION, ManifestAccount, ManifestHead, ManifestKeys } from "../../archive/account.ts";
import { type ImportRemark, type Item, skipped, warning } from "../items.ts";
import { BadEntry, type Entry, refusal } from "../source/source.ts";
import { noteBytes } from "./markdown-note.ts";

/** Room for a note on each of whose bytes JSON spends six, and for the largest envelope with an unmerged edit. */
const MAX_LINE_LENGTH = 64 * 1024 * 1024;

/** @throws ApiError if the archive is newer than this release. */
export async function readManifest(entry: Entry): Promise<Item[]> {
  const { path } = entry;
  let json: unknown;
  let version: number;
  try {
    json = JSON.parse(fromUtf8(await noteBytes(entry)));
    version = validate(ManifestHead, json).version;
  } catch (error) {
    return [unreadAccount(path, error)];
  }
  if (version > ARCHIVE_VERSION) {
    throw refusal(
      message(
        "archive.newer",
        "This archive comes from a newer release of Satchel (format {format}; this release reads up to {known}). Update Satchel to import it.",
        { format: version, known: ARCHIVE_VERSION },
      ),
    );
  }
  return [...readKeys(path, json), readAccount(path, json)];
}

function readKeys(path: string, json: unknown): Item[] {
  const { data: values, error } = ManifestKeys.safeParse(json);
  if (error) {
    return [
      skipped(
        path,
        message("archive.keys-unreadable", "The keys to protected notes could not be read: {cause}", {
          cause: decodeMessage(error.issues[0]?.message ?? ""),
        }),
      ),
    ];
  }
  return Object.keys(values).length > 0 ? [{ kind: "keys", path, values }] : [];
}

function readAccount(path: string, json: unknown): Item {
  try {
    return { kind: "account", path, values: validate(ManifestAccount, json) };
  } catch (error) {
    return unreadAccount(path, error);
  }
}

const unreadAccount = (path: string, error: unknown) =>
  skipped(
    path,
    message("archive.account-unreadable", "Views, settings and the profile could not be read: {cause}", {
      cause: infoOf(error),
    }),
  );

/** A record for each line. One that is wrong becomes a remark, and the others still count. */
export async function* readRecords<Record>(
  entry: Entry,
  schema: z.ZodType<Record>,
): AsyncGenerator<{ record: Record } | ImportRemark> {
  let number = 0;
  try {
    for await (const line of linesOf(entry)) {
      number++;
      if (line.trim()) yield readRecord(line, schema, `${entry.path}, line ${number}`);
    }
  } catch (error) {
    if (!(error instanceof BadEntry)) throw error;
    yield skipped(entry.path, error.info);
  }
}

/** A warning for each thing that the archive lacked when it was made. */
export async function* readGaps(entry: Entry): AsyncGenerator<ImportRemark> {
  try {
    for await (const line of linesOf(entry)) {
      if (line.trim()) {
        yield warning(
          entry.path,
          message("archive.was-incomplete", "This archive was incomplete when it was made. {cause}", { cause: line }),
        );
      }
    }
  } catch (error) {
    if (!(error instanceof BadEntry)) throw error;
    yield skipped(entry.path, error.info);
  }
}

function readRecord<Record>(line: string, schema: z.ZodType<Record>, place: string) {
  try {
    return { record: validate(schema, JSON.parse(line)) };
  } catch (error) {
    return skipped(
      place,
      message("archive.line-unreadable", "This line of the manifest could not be read: {cause}", {
        cause: infoOf(error),
      }),
    );
  }
}

async function* linesOf(entry: Entry): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let unfinished = "";
  for await (const chunk of entry.read()) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    if (unfinished.length > MAX_LINE_LENGTH)
      throw new BadEntry(message("archive.line-too-long", "It has a line that is longer than any note."));
    yield* lines;
  }
  yield unfinished;
}
