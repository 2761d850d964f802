export const transferSchema = /* sql */ `
  -- YAML that came with the note and has no field of its own, as it was written.
  ALTER TABLE note_bodies ADD COLUMN front_matter TEXT NOT NULL DEFAULT '';
  ALTER TABLE note_bodies ADD COLUMN source_path TEXT NOT NULL DEFAULT '';
  CREATE INDEX note_bodies_by_source ON note_bodies (source_path) WHERE source_path != '';

  -- The tables below belong to this copy of the database, and are not logged.

  CREATE TABLE imports (
    job_id INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    format TEXT NOT NULL DEFAULT '',
    -- 'STARTED' once a copy of the file is begun, and 'WHOLE' once the job can resume from it.
    copy TEXT,
    -- How many of the reader's items are written.
    cursor INTEGER NOT NULL DEFAULT 0,
    notes INTEGER NOT NULL DEFAULT 0,
    attachments INTEGER NOT NULL DEFAULT 0,
    updated INTEGER NOT NULL DEFAULT 0,
    unchanged INTEGER NOT NULL DEFAULT 0,
    skipped INTEGER NOT NULL DEFAULT 0,
    warnings INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE import_remarks (
    job_id INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    kind TEXT NOT NULL,
    path TEXT NOT NULL,
    reason TEXT NOT NULL
  ) STRICT;
  CREATE INDEX import_remarks_by_job ON import_remarks (job_id, kind);

  -- What an import wrote, for undoing it. The clock tells whether it has changed since.
  CREATE TABLE import_changes (
    job_id INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    entity TEXT NOT NULL,
    uid TEXT NOT NULL,
    clock INTEGER NOT NULL,
    -- JSON, or NULL if the import created it.
    before TEXT
  ) STRICT;
  CREATE INDEX import_changes_by_job ON import_changes (job_id);

  -- The files that Satchel wrote into the backup folder, which are the only ones that it may replace or remove.
  CREATE TABLE backup_files (
    id INTEGER PRIMARY KEY,
    entity TEXT NOT NULL,
    uid TEXT NOT NULL,
    path TEXT NOT NULL,
    path_key TEXT NOT NULL UNIQUE,
    hash TEXT NOT NULL,
    -- Its line of the manifest.
    record TEXT NOT NULL,
    UNIQUE (entity, uid)
  ) STRICT;
`;
