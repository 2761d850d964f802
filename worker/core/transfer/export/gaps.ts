import { createFindingsList } from "../../features/storage/findings.ts";
import type { FileFault } from "../../kernel/files/damage.ts";
import type { AttachmentRow } from "../../model/files/rows.ts";

/** What an archive lacks, or holds damaged. It is a backup only if there is nothing of the kind. */
export function createGaps() {
  const list = createFindingsList();
  const files = new Map<string, FileFault>();
  return {
    problems: list.problems,
    findings: list.findings,
    /** By the attachment's id. */
    files,
    addDatabaseProblem: list.addDatabaseProblem,
    addFile({ uid, filename }: Pick<AttachmentRow, "uid" | "filename">, fault: FileFault): void {
      files.set(uid, fault);
      list.addFile(filename, fault);
    },
  };
}

export type Gaps = ReturnType<typeof createGaps>;
