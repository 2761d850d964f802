import { IntegrityReport } from "../../contract/instance.ts";
import { route } from "../http/route.ts";

export const storageRoutes = [
  route({
    method: "POST",
    path: "/api/v1/storage:check",
    reply: IntegrityReport,
    handle({ sql }) {
      const pages = sql.all<{ integrity_check: string }>("PRAGMA integrity_check").map((row) => row.integrity_check);
      const references = sql
        .all<{ table: string; parent: string }>("SELECT * FROM pragma_foreign_key_check LIMIT 100")
        .map(({ table, parent }) => `A row of ${table} refers to a missing row of ${parent}.`);
      const problems = [...pages.filter((line) => line !== "ok"), ...references];
      return { ok: problems.length === 0, problems };
    },
  }),
];
