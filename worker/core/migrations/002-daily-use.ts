export const dailyUseSchema = /* sql */ `
  -- When the text was last edited, by the device's clock. A request can set update_time to anything.
  ALTER TABLE notes ADD COLUMN edit_time INTEGER;

  CREATE TABLE revisions (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE,
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    create_time INTEGER NOT NULL,
    -- When it was replaced, from which its age counts.
    end_time INTEGER NOT NULL,
    -- When thinning next looks at it. NULL keeps it for good.
    review_time INTEGER,
    title TEXT NOT NULL,
    content TEXT NOT NULL
  ) STRICT;
  CREATE INDEX revisions_by_note ON revisions (note_id);
  CREATE INDEX revisions_by_review_time ON revisions (review_time) WHERE review_time IS NOT NULL;

  -- A row is made before its file is written, so that a file that never got an attachment is swept.
  CREATE TABLE files (
    hash TEXT PRIMARY KEY,
    size INTEGER NOT NULL,
    -- NULL until one is tried; 0 if the file serves as its own.
    thumbnail_size INTEGER
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE attachments (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE,
    author_id INTEGER NOT NULL REFERENCES users,
    note_id INTEGER REFERENCES notes,
    position INTEGER NOT NULL DEFAULT 0,
    hash TEXT NOT NULL REFERENCES files,
    filename TEXT NOT NULL,
    type TEXT NOT NULL,
    create_time INTEGER NOT NULL,
    delete_time INTEGER
  ) STRICT;
  CREATE INDEX attachments_by_note ON attachments (note_id, position);
  CREATE INDEX attachments_by_hash ON attachments (hash);
  CREATE INDEX attachments_by_delete_time ON attachments (delete_time) WHERE delete_time IS NOT NULL;

  CREATE TABLE settings (
    user_id INTEGER NOT NULL REFERENCES users,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (user_id, key)
  ) STRICT;

  CREATE TABLE views (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE,
    author_id INTEGER NOT NULL REFERENCES users,
    title TEXT NOT NULL,
    filter TEXT NOT NULL
  ) STRICT;

  -- Jobs belong to this copy of the database, and are not logged.
  CREATE TABLE jobs (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE,
    author_id INTEGER NOT NULL REFERENCES users,
    kind TEXT NOT NULL,
    state TEXT NOT NULL,
    params TEXT NOT NULL,
    done INTEGER NOT NULL DEFAULT 0,
    total INTEGER NOT NULL DEFAULT 0,
    error TEXT NOT NULL DEFAULT '',
    create_time INTEGER NOT NULL
  ) STRICT;

  -- The notes that a job has to change, and once it has, their text before.
  CREATE TABLE job_notes (
    job_id INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    is_done INTEGER NOT NULL DEFAULT 0,
    content_before TEXT,
    UNIQUE (note_id, job_id)
  ) STRICT;
  CREATE INDEX job_notes_by_job ON job_notes (job_id, is_done);

  -- Derived.
  ALTER TABLE note_facts ADD COLUMN has_image INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE note_facts ADD COLUMN has_file INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE note_facts ADD COLUMN has_location INTEGER NOT NULL DEFAULT 0;

  -- The attachments that a note's text refers to, whichever note they belong to.
  CREATE TABLE note_embeds (
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    attachment_uid TEXT NOT NULL,
    PRIMARY KEY (note_id, attachment_uid)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX note_embeds_by_attachment ON note_embeds (attachment_uid);

  -- An empty database has nothing to derive again.
  UPDATE meta SET value = '2' WHERE key = 'derivedVersion' AND NOT EXISTS (SELECT 1 FROM notes);
`;
