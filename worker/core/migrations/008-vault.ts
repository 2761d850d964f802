export const vaultSchema = /* sql */ `
  CREATE TABLE vault_keys (
    user_id INTEGER NOT NULL REFERENCES users,
    uid TEXT NOT NULL,
    -- JSON: the data key, as each secret wraps it.
    wrappings TEXT NOT NULL,
    PRIMARY KEY (user_id, uid)
  ) STRICT;

  ALTER TABLE notes ADD COLUMN is_protected INTEGER NOT NULL DEFAULT 0;
  CREATE INDEX notes_protected ON notes (author_id) WHERE is_protected = 1;

  -- A protected note's text and attributes. Its rows in the other tables are those of an empty note.
  CREATE TABLE note_envelopes (
    note_id INTEGER PRIMARY KEY REFERENCES notes ON DELETE CASCADE,
    envelope TEXT NOT NULL
  ) STRICT;

  -- Concurrent edits of a protected note, which wait for an unlocked device.
  CREATE TABLE unmerged_edits (
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    uid TEXT NOT NULL,
    base TEXT NOT NULL,
    edit TEXT NOT NULL,
    UNIQUE (note_id, uid)
  ) STRICT;

  -- Where these are not empty, they stand in for the text, or for the file's name and type.
  ALTER TABLE revisions ADD COLUMN envelope TEXT NOT NULL DEFAULT '';
  ALTER TABLE attachments ADD COLUMN envelope TEXT NOT NULL DEFAULT '';
`;
