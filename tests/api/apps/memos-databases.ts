import { createHash } from "node:crypto";
import { openDatabase } from "../support/database.ts";

export const TOKEN = "memos_pat_fromMemos";

const USERS = `
  CREATE TABLE user (id INTEGER PRIMARY KEY, username, role, nickname, email, password_hash, row_status DEFAULT 'NORMAL', created_ts DEFAULT 1500000000);
  CREATE TABLE memo_relation (memo_id, related_memo_id, type);`;

export const OLDEST = `${USERS}
  CREATE TABLE memo (id INTEGER PRIMARY KEY, creator_id, created_ts, updated_ts, row_status, content, visibility);
  CREATE TABLE memo_organizer (memo_id, user_id, pinned);
  CREATE TABLE resource (id INTEGER PRIMARY KEY, creator_id, created_ts, updated_ts, filename, type, blob, memo_id, internal_path, external_link);
  INSERT INTO user (id, username, role) VALUES (1, 'ann', 'HOST');
  INSERT INTO memo VALUES (1, 1, 1600000000, 1600000060, 'NORMAL', 'old ![](/o/r/1/a.png)', 'PUBLIC'), (2, 1, 1600000100, 1600000100, 'ARCHIVED', 'shelved', 'PRIVATE');
  INSERT INTO memo_organizer VALUES (1, 1, 1), (2, 9, 1);
  INSERT INTO resource VALUES (1, 1, 1, 1, 'a.png', 'image/png', CAST('blob bytes' AS BLOB), 1, '', ''), (2, 1, 1, 2, 'far.pdf', '', NULL, 2, '', 'https://example.com/far.pdf');`;

export const newest = (passwordHash = "") => `${USERS}
  CREATE TABLE memo (id INTEGER PRIMARY KEY, uid, creator_id, created_ts DEFAULT 1600000000, updated_ts DEFAULT 1600000060, row_status DEFAULT 'NORMAL', content, visibility, pinned, payload);
  CREATE TABLE attachment (id INTEGER PRIMARY KEY, uid, creator_id, created_ts, updated_ts, filename, type, blob, memo_id, storage_type, reference);
  CREATE TABLE reaction (creator_id, content_id, reaction_type, created_ts DEFAULT 1600000000);
  CREATE TABLE user_setting (user_id, key, value);
  INSERT INTO user (id, username, role, nickname, email, password_hash) VALUES (1, 'ann', 'ADMIN', 'Ann', 'no address', '${passwordHash}'), (2, 'Bö_b', 'USER', '', '', '');
  INSERT INTO memo (id, uid, creator_id, content, visibility, pinned, payload) VALUES
    (1, 'reply', 2, 'a comment', 'PROTECTED', 0, '{}'),
    (2, 'trip', 1, 'trip #travel', 'PROTECTED', 1, '{"location": {"placeholder": "Kyoto", "latitude": 35, "longitude": 135}}'),
    (3, 'plan', 1, 'plan', 'PRIVATE', 0, 'broken'), (4, 'his', 2, 'his own', 'PRIVATE', 0, NULL);
  INSERT INTO memo_relation VALUES (1, 2, 'COMMENT'), (3, 2, 'REFERENCE'), (3, 99, 'REFERENCE');
  INSERT INTO attachment VALUES (1, 'local', 1, 1, 1, 'b.txt', 'text/plain', NULL, 2, 'LOCAL', '/var/opt/memos/assets/1_b.txt'),
    (2, 'first', 1, 1, 2, 'a.txt', 'text/plain', CAST('in the database' AS BLOB), 2, '', ''), (3, 'lost', 1, 1, 1, 'c.txt', '', NULL, NULL, 'LOCAL', 'assets/gone');
  INSERT INTO reaction (creator_id, content_id, reaction_type) VALUES (1, 'memos/3', 'THUMBS_UP'), (2, 'memos/trip', '🎉');
  INSERT INTO user_setting VALUES (1, 'SHORTCUTS', '{"shortcuts": [{"id": "1", "title": "Pins", "filter": "pinned"}]}'),
    (1, 'PERSONAL_ACCESS_TOKENS', '{"tokens": [{"tokenHash": "${createHash("sha256").update(TOKEN).digest("hex")}"}]}');`;

/** Ann and Bob, with a public note of Ann's whose row id is 1. */
export const instanceWith = (more) => `${USERS}
  CREATE TABLE memo (id INTEGER PRIMARY KEY, uid, creator_id, content, visibility, created_ts DEFAULT 1600000000);
  CREATE TABLE attachment (id INTEGER PRIMARY KEY, uid, creator_id, memo_id, size, storage_type, reference, payload, filename DEFAULT 'image.png', blob);
  CREATE TABLE system_setting (name, value);
  INSERT INTO user (id, username, role) VALUES (1, 'ann', 'ADMIN'), (2, 'bob', 'USER');
  INSERT INTO memo (id, uid, creator_id, content, visibility) VALUES (1, 'topic', 1, 'topic', 'PUBLIC');
  ${more}`;

export const withComments = (...comments) =>
  comments
    .map(
      ([userId, visibility, content], index) => `
        INSERT INTO memo (id, uid, creator_id, content, visibility) VALUES (${index + 2}, '${content}', ${userId}, '${content}', '${visibility}');
        INSERT INTO memo_relation VALUES (${index + 2}, 1, 'COMMENT');`,
    )
    .join("");

/** Each is Ann's and on her note, unless it names another user. A `key` puts it into S3. */
export const withFiles = (...files) =>
  files
    .map(({ uid, userId = 1, size = 0, reference = "", key }) => {
      const stored = key
        ? `'S3', 'https://s3.test/${key}?X-Amz-Signature=1', '${JSON.stringify({ s3Object: { key } })}'`
        : `'${reference && "LOCAL"}', '${reference}', '{}'`;
      return `INSERT INTO attachment (uid, creator_id, memo_id, size, storage_type, reference, payload)
        VALUES ('${uid}', ${userId}, ${userId === 1 ? 1 : "NULL"}, ${size}, ${stored});`;
    })
    .join("");

export function databaseOf(script) {
  const database = openDatabase();
  database.sql.script(script);
  const bytes = database.bytes();
  database.close();
  return bytes;
}
