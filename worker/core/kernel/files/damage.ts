import { type Message, message } from "../../../contract/message.ts";
import { type Content, contentOf, hashOf } from "../bytes/content.ts";
import type { Platform } from "../platform/platform.ts";
import { createPacer } from "../store/pacer.ts";

/** Telling whether a stored file is the one that its row describes. */

/** `MISSING` covers a wrong length too. `ALTERED` has the right length and another hash. */
export type Damage = "MISSING" | "ALTERED";

/** Why a file cannot be had whole. */
export type FileFault = Damage | "NOT_FETCHED" | "UNREADABLE";

/** `LENGTH` reads none of the file's bytes. */
export type Depth = "LENGTH" | "BYTES";

const HASHED_AT_ONCE = 512 * 1024;

export async function damageOf(
  stored: Blob | undefined,
  expected: { hash: string; size: number },
  depth: Depth,
  platform: Pick<Platform, "giveWay">,
): Promise<Damage | undefined> {
  if (stored?.size !== expected.size) return "MISSING";
  if (depth === "LENGTH") return undefined;
  return (await hashOf(paced(contentOf(stored), platform))) === expected.hash ? undefined : "ALTERED";
}

function paced(content: Content, platform: Pick<Platform, "giveWay">): Content {
  const pace = createPacer(platform);
  return {
    size: content.size,
    async *read() {
      for await (const chunk of content.read()) {
        for (let start = 0; start < chunk.length; start += HASHED_AT_ONCE) {
          yield chunk.subarray(start, start + HASHED_AT_ONCE);
          await pace();
        }
      }
    },
  };
}

export function describeFault(filename: string, fault: FileFault): Message {
  switch (fault) {
    case "MISSING":
      return message("file.missing", "The file of “{filename}” is missing or incomplete.", { filename });
    case "ALTERED":
      return message("file.altered", "The file of “{filename}” is damaged: its bytes have changed.", { filename });
    case "NOT_FETCHED":
      return message("file.not-fetched", "The file of “{filename}” could not be fetched from the server.", {
        filename,
      });
    case "UNREADABLE":
      return message("file.unreadable", "The file of “{filename}” could not be read.", { filename });
  }
}

export const describeWithAdvice = (filename: string, fault: FileFault) =>
  message("file.fault-with-advice", "{cause} {advice}", {
    cause: describeFault(filename, fault),
    advice: adviceOn(fault),
  });

export function adviceOn(fault: FileFault): Message {
  switch (fault) {
    case "MISSING":
    case "ALTERED":
      return message(
        "advice.mend-file",
        "To mend a file, upload the original again, import a backup that has it, or sync a device that has it. If there is no copy, delete the file and empty the trash.",
      );
    case "NOT_FETCHED":
      return message("advice.connect", "Connect this device to its server, and try again.");
    case "UNREADABLE":
      return message("advice.check-disk", "Check the disk or the bucket that holds the files, and try again.");
  }
}
