import { unzipSync } from "fflate";
import { fixtureOf } from "../releases/released.ts";
import { withPageZeroed } from "./damage.ts";
import { openDatabase } from "./database.ts";

/** The files that release 0.1.2 wrote on a `host`, "device" or "server", with 200 more notes. */
export function releasedFiles(host) {
  const files = unzipSync(fixtureOf("0.1.2", `${host}.zip`));
  // A database in memory cannot have a log.
  const database = openDatabase(files["satchel.db"].fill(1, 18, 20));
  database.sql.script(`
    INSERT INTO notes (id, uid, author_id, state, visibility, pinned, create_time, update_time, clock)
      WITH RECURSIVE ids (id) AS (VALUES (1001) UNION ALL SELECT id + 1 FROM ids WHERE id < 1200)
      SELECT id, 'filler-' || id, 1, 'NORMAL', 'PRIVATE', 0, 1900000000 + id, 1900000000 + id, id FROM ids;
    INSERT INTO note_bodies (note_id, title, content) SELECT id, '', 'Text ' || id || hex(zeroblob(50)) FROM notes WHERE id > 1000;
    INSERT INTO note_facts SELECT id, 0, 0, 0, 0, '[]', '', '', 'Start ' || id, 'words ' || id, 0, 0, 0 FROM notes WHERE id > 1000;
    VACUUM`);
  return { ...files, "satchel.db": database.bytes() };
}

/** Zeroes a leaf in the middle of a table or an index. */
export function withLeafZeroed(bytes, name) {
  const { sql } = openDatabase(bytes);
  const leaves = sql.all("SELECT pageno FROM dbstat WHERE name = ? AND pagetype = 'leaf'", [name]);
  return withPageZeroed(bytes, leaves[Math.floor(leaves.length / 2)].pageno);
}
