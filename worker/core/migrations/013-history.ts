export const historySchema = /* sql */ `
  -- The editor that last changed the text, and the note's clock after that change.
  ALTER TABLE notes ADD COLUMN edit_session TEXT NOT NULL DEFAULT '';
  ALTER TABLE notes ADD COLUMN edit_clock INTEGER;

  -- The clock of the last change to the note's revisions, and the one that the backup folder has.
  ALTER TABLE notes ADD COLUMN history_clock INTEGER NOT NULL DEFAULT 0;
  CREATE INDEX notes_by_history_clock ON notes (history_clock) WHERE history_clock > 0;
  ALTER TABLE backup_files ADD COLUMN history_clock INTEGER;

  -- Passages of long revisions. The revisions of a note share those that they have in common.
  CREATE TABLE revision_chunks (
    id INTEGER PRIMARY KEY,
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    hash INTEGER NOT NULL,
    text TEXT NOT NULL
  ) STRICT;
  CREATE INDEX revision_chunks_by_hash ON revision_chunks (note_id, hash);

  -- The length of the whole content or envelope. NULL if it is yet to be split into chunks.
  ALTER TABLE revisions ADD COLUMN length INTEGER;
  -- JSON: the chunks that follow the start in the row, as ranges of ids.
  ALTER TABLE revisions ADD COLUMN chunks TEXT NOT NULL DEFAULT '[]';
  CREATE INDEX revisions_unsplit ON revisions (id) WHERE length IS NULL;

  -- On a server: where the latest edits changed long texts. It holds positions and lengths, and no words.
  CREATE TABLE text_edits (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    uid TEXT NOT NULL,
    field TEXT NOT NULL,
    -- The position in the log and the source that the edit had in versions.
    seq INTEGER NOT NULL,
    source TEXT,
    -- JSON. NULL if the text is new as a whole.
    splices TEXT
  ) STRICT;
  CREATE INDEX text_edits_by_record ON text_edits (kind, uid, field, seq);

  -- What parsing a long text gave, so that a change of the note's title, attributes or files need not parse it again.
  CREATE TABLE note_parses (
    note_id INTEGER PRIMARY KEY REFERENCES notes ON DELETE CASCADE,
    parsed TEXT NOT NULL
  ) STRICT;

  -- Empty for newest first.
  ALTER TABLE views ADD COLUMN order_by TEXT NOT NULL DEFAULT '';
  -- JSON: the attributes that a job has changed in the note, as they were and as it left them.
  ALTER TABLE job_notes ADD COLUMN changed_attributes TEXT;
  CREATE INDEX notes_saved_searches ON notes (author_id) WHERE type = 'SEARCH';

  ALTER TABLE survivors DROP COLUMN stroke;

  -- The id of the last revision that the author erased. It syncs with the note, and makes each replica scrub its disk.
  ALTER TABLE notes ADD COLUMN erased_revision TEXT;
  -- What deleted_with was when the note was last restored, for undoing that.
  ALTER TABLE notes ADD COLUMN was_deleted_with TEXT;
  -- The id of the note above whose restoring last brought this one back.
  ALTER TABLE notes ADD COLUMN restored_with TEXT;
  -- Where a live note was when this parent was last restored: its stand-in's position, or '' if it was out of the tree.
  ALTER TABLE placements ADD COLUMN position_at_top TEXT;

  -- The placements that hold a note at the top of the tree while its parent is in the trash.
  CREATE INDEX placements_standing_in ON placements (note_id) WHERE uid GLOB '*-top';

  -- Database 12 left a note that was restored without its parent out of the tree. Marked as a branch, it is filed at the top by
  -- the chores. One that lost another placement after its parent's deletion was taken out by hand. A clock has 1,024,000 ticks a second.
  UPDATE placements SET is_branch = 1 WHERE id IN (
    SELECT p.id FROM notes parent CROSS JOIN placements p ON p.parent_id = parent.id CROSS JOIN notes n ON n.id = p.note_id
    WHERE parent.delete_time IS NOT NULL AND +n.state != 'DELETED'
      AND NOT EXISTS (SELECT 1 FROM placements other WHERE other.note_id = n.id AND other.id != p.id)
      AND NOT EXISTS (SELECT 1 FROM changes WHERE entity = 'placement' AND uid > n.uid || '/' AND uid < n.uid || '0'
        AND (entity != 'note' OR erased) AND erased AND clock / 1024000 >= parent.delete_time));
`;
