import { createFindingsList } from "../../features/storage/findings.ts";
import type { Key } from "../../kernel/entities/record.ts";
import type { FileFault } from "../../kernel/files/damage.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { AttachmentRow } from "../../model/files/rows.ts";

/** What an archive lacks, or holds damaged. It is a backup only if there is nothing of the kind. */
export function createGaps() {
  const list = createFindingsList();
  const files = new Map<string, FileFault>();
  const texts: Key[] = [];
  return {
    problems: list.problems,
    findings: list.findings,
    /** By the attachment's id. */
    files,
    texts,
    hasDatabaseProblem: () => list.problems.length > files.size + texts.length,
    addTexts(sql: Sql, keys: Key[], readerId: number): void {
      texts.push(...keys);
      list.addTexts(sql, keys, readerId);
    },
    addDatabaseProblem: list.addDatabaseProblem,
    addFile({ uid, filename }: Pick<AttachmentRow, "uid" | "filename">, fault: FileFault): void {
      files.set(uid, fault);
      list.addFile(filename, fault);
    },
  };
}

export type Gaps = ReturnType<typeof createGaps>;
