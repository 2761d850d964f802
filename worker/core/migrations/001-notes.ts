export const notesSchema = /* sql */ `
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID;
  INSERT INTO meta VALUES ('derivedVersion', '1');

  -- The newest change of each entity. An erased entity keeps its row, as a tombstone.
  CREATE TABLE changes (
    seq INTEGER PRIMARY KEY,
    entity TEXT NOT NULL,
    uid TEXT NOT NULL,
    clock INTEGER NOT NULL,
    device TEXT NOT NULL,
    erased INTEGER NOT NULL,
    UNIQUE (entity, uid)
  ) STRICT;

  -- Writes that were carried out, so that a retry is answered instead of repeated.
  CREATE TABLE receipts (
    key TEXT PRIMARY KEY,
    request TEXT NOT NULL,
    result TEXT NOT NULL,
    create_time INTEGER NOT NULL
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE users (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE,
    username TEXT NOT NULL UNIQUE,
    role TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'NORMAL',
    display_name TEXT NOT NULL DEFAULT '',
    email TEXT NOT NULL DEFAULT '',
    description TEXT NOT NULL DEFAULT '',
    create_time INTEGER NOT NULL,
    update_time INTEGER NOT NULL
  ) STRICT;

  -- Kept narrow: sorting reads many of these rows, and pinning must not rewrite 5 MB of text.
  CREATE TABLE notes (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE,
    author_id INTEGER NOT NULL REFERENCES users,
    state TEXT NOT NULL CHECK (state IN ('NORMAL', 'ARCHIVED', 'DELETED')),
    visibility TEXT NOT NULL CHECK (visibility IN ('PRIVATE', 'PROTECTED', 'PUBLIC')),
    pinned INTEGER NOT NULL,
    create_time INTEGER NOT NULL,
    update_time INTEGER NOT NULL,
    delete_time INTEGER,
    state_before_delete TEXT,
    clock INTEGER NOT NULL,
    CHECK ((state = 'DELETED') = (delete_time IS NOT NULL))
  ) STRICT;
  CREATE INDEX notes_by_create_time ON notes (state, create_time);
  CREATE INDEX notes_by_update_time ON notes (state, update_time);
  CREATE INDEX notes_pinned ON notes (state, create_time) WHERE pinned = 1;
  CREATE INDEX notes_by_delete_time ON notes (delete_time) WHERE delete_time IS NOT NULL;

  CREATE TABLE note_bodies (
    note_id INTEGER PRIMARY KEY REFERENCES notes ON DELETE CASCADE,
    title TEXT NOT NULL,
    location TEXT,
    content TEXT NOT NULL
  ) STRICT;

  -- The tables below are derived from the ones above, and can be rebuilt.

  CREATE TABLE note_facts (
    note_id INTEGER PRIMARY KEY REFERENCES notes ON DELETE CASCADE,
    has_link INTEGER NOT NULL,
    has_code INTEGER NOT NULL,
    has_task_list INTEGER NOT NULL,
    has_incomplete_tasks INTEGER NOT NULL,
    tags TEXT NOT NULL,
    folded_tags TEXT NOT NULL,
    heading TEXT NOT NULL,
    snippet TEXT NOT NULL,
    folded_text TEXT NOT NULL
  ) STRICT;

  CREATE TABLE tag_counts (
    author_id INTEGER NOT NULL REFERENCES users,
    tag TEXT NOT NULL,
    note_count INTEGER NOT NULL,
    PRIMARY KEY (author_id, tag)
  ) STRICT, WITHOUT ROWID;

  -- Tokens are made in search/grams.ts; the tokenizer only splits them at spaces.
  CREATE VIRTUAL TABLE note_grams USING fts5 (
    grams, content = '', contentless_delete = 1, detail = none,
    tokenize = "ascii tokenchars '!""#$%&''()*+,-./:;<=>?@[\\]^_\`{|}~'"
  );
`;
