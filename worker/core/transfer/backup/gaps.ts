import type { Findings } from "../../../contract/findings.ts";
import { createFindingsList, UNREAD_PARTS } from "../../features/storage/findings.ts";
import type { Key } from "../../kernel/entities/record.ts";
import type { FileFault } from "../../kernel/files/damage.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/** What a backup lacks, as it is stored. It has ids and no names, so that protecting a note later leaves none of its words here. */
export interface StoredGaps {
  /** The first few, by the attachment's id. */
  files: [uid: string, fault: FileFault][];
  fileCount: number;
  texts?: Key[];
  isDatabaseDamaged?: boolean;
}

export function presentGaps(sql: Sql, gaps: StoredGaps, readerId: number): Findings | undefined {
  const { files, fileCount, texts = [], isDatabaseDamaged } = gaps;
  const list = createFindingsList();
  if (isDatabaseDamaged) list.addDatabaseProblem(UNREAD_PARTS);
  list.addTexts(sql, texts, readerId);
  for (const [uid, fault] of files) {
    const row = sql.get<{ filename: string }>("SELECT filename FROM attachments WHERE uid = ?", [uid]);
    list.addFile(row?.filename ?? uid, fault);
  }
  return list.findings(fileCount + texts.length + Number(!!isDatabaseDamaged));
}
