export const safeDefaults = /* sql */ `
  -- Sign-up was open by default, and saving any rule stored that default, so a stored "open" is not known to be a choice.
  UPDATE instance_settings SET value = json_set(value, '$.disallowUserRegistration', json('true')) WHERE key = 'GENERAL';

  CREATE TABLE invitations (
    uid TEXT PRIMARY KEY,
    -- Of the secret in the link.
    hash TEXT NOT NULL UNIQUE,
    inviter_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    description TEXT NOT NULL,
    create_time INTEGER NOT NULL,
    expire_time INTEGER NOT NULL
  ) STRICT;

  -- When a provider last vouched for the person in this session.
  ALTER TABLE sessions ADD COLUMN provider_time INTEGER;

  -- Of a device's credential: the access token that the device was linked with. Revoking that token ends both.
  ALTER TABLE access_tokens ADD COLUMN parent_uid TEXT REFERENCES access_tokens ON DELETE CASCADE;
  CREATE INDEX access_tokens_by_parent ON access_tokens (parent_uid) WHERE parent_uid IS NOT NULL;

  -- The server was restored from a backup, and the owner has not turned it on again.
  ALTER TABLE access_tokens ADD COLUMN is_paused INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE shares ADD COLUMN is_paused INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE webhooks ADD COLUMN is_paused INTEGER NOT NULL DEFAULT 0;

  -- The widest circle that a comment's author has let read it. It means nothing on other notes.
  ALTER TABLE notes ADD COLUMN audience TEXT NOT NULL DEFAULT 'PROTECTED';
  UPDATE notes SET audience = topic.visibility FROM notes topic
    WHERE topic.uid = notes.comment_on
      AND (topic.author_id = notes.author_id OR topic.visibility = 'PUBLIC' AND topic.state = 'NORMAL');
  -- Only the running server knows whether visitors could read these.
  INSERT INTO meta SELECT 'audiencesUnchecked', '1'
    WHERE EXISTS (SELECT 1 FROM notes WHERE comment_on IS NOT NULL AND audience = 'PUBLIC');

  -- What is wrong with the stored bytes, if a check or a reader has found anything.
  ALTER TABLE files ADD COLUMN damage TEXT CHECK (damage IN ('MISSING', 'ALTERED'));
  CREATE INDEX files_damaged ON files (hash) WHERE damage IS NOT NULL;

  -- Objects that a bucket has yet to remove. "place" is the bucket's address with its prefix.
  CREATE TABLE bucket_removals (
    place TEXT NOT NULL,
    hash TEXT NOT NULL,
    failures INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (place, hash)
  ) STRICT, WITHOUT ROWID;

  -- The ids of the replicas that made the edit and the version that it crossed, where they are known.
  ALTER TABLE unmerged_edits ADD COLUMN writer TEXT;
  ALTER TABLE unmerged_edits ADD COLUMN other_writer TEXT;
  -- JSON: the rename of a tag or a field that a protected saved search has yet to follow.
  ALTER TABLE unmerged_edits ADD COLUMN search_rename TEXT;

  -- Undo takes a note's children out of the tree before the note.
  CREATE INDEX import_changes_of_placements ON import_changes (uid) WHERE entity = 'placement';
`;
