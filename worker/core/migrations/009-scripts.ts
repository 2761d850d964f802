export const scriptsSchema = /* sql */ `
  CREATE INDEX notes_scriptable ON notes (author_id)
    WHERE type = 'CODE' AND lower(language) IN ('javascript', 'js', 'html', 'css');

  -- Code as the person wrote or enabled it on this device. A note runs only while it still reads so.
  CREATE TABLE enabled_code (
    note_id INTEGER PRIMARY KEY REFERENCES notes ON DELETE CASCADE,
    device TEXT NOT NULL,
    language TEXT NOT NULL,
    -- JSON: the labels that say when and where it runs.
    labels TEXT NOT NULL,
    is_stopped INTEGER NOT NULL DEFAULT 0,
    last_day TEXT NOT NULL DEFAULT '',
    content TEXT NOT NULL
  ) STRICT;
  CREATE INDEX enabled_code_labelled ON enabled_code (labels) WHERE labels != '[]';

  CREATE TRIGGER protected_code_is_forgotten AFTER UPDATE OF is_protected ON notes WHEN new.is_protected = 1
  BEGIN DELETE FROM enabled_code WHERE note_id = new.id; END;

  CREATE TABLE due_runs (
    script_id INTEGER NOT NULL REFERENCES enabled_code ON DELETE CASCADE,
    note_uid TEXT NOT NULL,
    event TEXT NOT NULL,
    -- JSON: the row ids of the scripts whose writes led to it.
    chain TEXT NOT NULL,
    -- Unix milliseconds.
    due_time INTEGER NOT NULL,
    PRIMARY KEY (script_id, note_uid, event)
  ) STRICT;
`;
