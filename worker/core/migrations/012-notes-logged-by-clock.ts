/** The log's index by id leaves out the notes that exist. See `change-log.ts`. */
export const notesLoggedByClock = /* sql */ `
  ALTER TABLE changes RENAME TO former_changes;
  CREATE TABLE changes (
    seq INTEGER PRIMARY KEY,
    entity TEXT NOT NULL,
    uid TEXT NOT NULL,
    clock INTEGER NOT NULL,
    device TEXT NOT NULL,
    erased INTEGER NOT NULL
  ) STRICT;
  INSERT INTO changes SELECT * FROM former_changes;
  DROP TABLE former_changes;
  CREATE UNIQUE INDEX changes_by_id ON changes (entity, uid) WHERE entity != 'note' OR erased;
  CREATE INDEX note_changes_by_clock ON changes (clock) WHERE entity = 'note' AND NOT erased;
`;
