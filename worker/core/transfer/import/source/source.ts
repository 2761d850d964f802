import type { LocalTime } from "../../../../contract/days.ts";
import { ApiError, MessageError } from "../../../../contract/errors.ts";
import { type Message, message } from "../../../../contract/message.ts";
import type { Content } from "../../../kernel/bytes/content.ts";
import type { Pace } from "../../../kernel/store/pacer.ts";

/** One file of what is being imported, whatever it was packed in. */
export interface Entry extends Content {
  /** In NFC, with `/` between its parts. */
  path: string;
  /** Unix seconds. */
  modified(): number | undefined;
  /** Why it cannot be read. */
  problem?: Message;
}

export interface Source {
  entries: Entry[];
  /** The encoding of the entries' names, if it is a guess. */
  guessedNames?: string;
}

export interface OpenOptions {
  filename: string;
  modified?: number;
  localTime: LocalTime;
  encoding?: string;
  pace: Pace;
  /** Keeps unpacked bytes where their size does no harm. */
  scratch: { keep(chunks: AsyncIterable<Uint8Array>): Promise<Blob> };
}

/** A fault of one file, which does not stop the others. */
export class BadEntry extends MessageError {}

/** A fault of the whole. */
export const refusal = (info: Message) => new ApiError("invalid", info);

const MAX_ENTRIES = 2_000_000;

export function assertEntryCount(count: number): void {
  if (count > MAX_ENTRIES)
    throw refusal(message("import.too-many-files", "This archive has more than 2,000,000 files, which is the limit."));
}

export function cleanPath(name: string): Pick<Entry, "path" | "problem"> {
  const parts = name.normalize("NFC").split(/[/\\]/);
  if (parts.includes("..")) {
    return {
      path: name,
      problem: message("import.path-escapes", "Its path leads out of the archive (“../”), so it is not trusted."),
    };
  }
  return { path: parts.filter((part) => part && part !== ".").join("/") };
}
