import { build } from "vite";

const MIGRATION = "CREATE TABLE next_release AS SELECT uid FROM notes; CREATE INDEX next_index ON notes (edit_time)";

const withMigration = {
  name: "one-more-migration",
  transform: (code, id) =>
    id.endsWith("/worker/core/migrations/migrate.ts")
      ? `${code}\nMIGRATIONS.push(${JSON.stringify(MIGRATION)});`
      : undefined,
};

/** A real build of this source, with one more migration. */
export async function buildNextRelease(outDir) {
  await build({
    logLevel: "error",
    build: { outDir, reportCompressedSize: false },
    worker: { plugins: () => [withMigration] },
  });
  return outDir;
}
