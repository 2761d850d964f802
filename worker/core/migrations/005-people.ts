export const peopleSchema = /* sql */ `
  CREATE UNIQUE INDEX users_by_username ON users (username COLLATE NOCASE);

  CREATE TABLE avatars (user_id INTEGER PRIMARY KEY REFERENCES users ON DELETE CASCADE, uri TEXT NOT NULL) STRICT;

  CREATE TABLE instance_settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  -- The wire id of the note that this one is a comment on. A comment's own visibility is always PRIVATE.
  ALTER TABLE notes ADD COLUMN comment_on TEXT;
  CREATE INDEX notes_by_comment_on ON notes (comment_on) WHERE comment_on IS NOT NULL;

  DROP INDEX notes_by_create_time;
  DROP INDEX notes_by_update_time;
  DROP INDEX notes_pinned;
  CREATE INDEX notes_by_create_time ON notes (author_id, state, create_time);
  CREATE INDEX notes_by_update_time ON notes (author_id, state, update_time);
  CREATE INDEX notes_pinned ON notes (author_id, state, create_time) WHERE pinned = 1;
  CREATE INDEX notes_shared_by_create_time ON notes (state, create_time) WHERE visibility != 'PRIVATE';
  CREATE INDEX notes_shared_by_update_time ON notes (state, update_time) WHERE visibility != 'PRIVATE';
  CREATE INDEX notes_shared_pinned ON notes (state, create_time) WHERE visibility != 'PRIVATE' AND pinned = 1;

  -- Derived: JSON of the bytes to overwrite so that the file tells no location. NULL until someone else asks for it.
  ALTER TABLE files ADD COLUMN location_patches TEXT;

  -- Memos names these two by number, and a number must not come to mean another row.
  CREATE TABLE reactions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    note_id INTEGER NOT NULL REFERENCES notes,
    user_id INTEGER NOT NULL REFERENCES users,
    type TEXT NOT NULL,
    create_time INTEGER NOT NULL,
    UNIQUE (note_id, user_id, type)
  ) STRICT;
  CREATE INDEX reactions_by_user ON reactions (user_id);

  CREATE TABLE notifications (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    sender_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    type TEXT NOT NULL,
    -- A deleted one keeps its row, so that its comment cannot notify again.
    status TEXT NOT NULL CHECK (status IN ('UNREAD', 'ARCHIVED', 'DELETED')),
    create_time INTEGER NOT NULL,
    UNIQUE (note_id, user_id)
  ) STRICT;
  CREATE INDEX notifications_by_user ON notifications (user_id);

  -- The tables below hold secrets. They belong to this copy of the database, and are neither logged nor exported.

  CREATE TABLE passwords (user_id INTEGER PRIMARY KEY REFERENCES users ON DELETE CASCADE, hash TEXT NOT NULL) STRICT;

  CREATE TABLE totp (
    user_id INTEGER PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    secret TEXT NOT NULL,
    -- The newest time step whose code was used. NULL until the user has shown that their app has the secret.
    last_step INTEGER,
    -- JSON: the hashes of those that are left.
    recovery_codes TEXT NOT NULL DEFAULT '[]'
  ) STRICT;

  CREATE TABLE sessions (
    uid TEXT PRIMARY KEY,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    -- Of the newest refresh cookie. Those back to oldest_generation are good for a moment after use_time.
    generation INTEGER NOT NULL DEFAULT 0,
    oldest_generation INTEGER NOT NULL DEFAULT 0,
    user_agent TEXT NOT NULL,
    address TEXT NOT NULL,
    create_time INTEGER NOT NULL,
    use_time INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE access_tokens (
    uid TEXT PRIMARY KEY,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    hash TEXT NOT NULL UNIQUE,
    description TEXT NOT NULL,
    create_time INTEGER NOT NULL,
    expire_time INTEGER,
    use_time INTEGER
  ) STRICT;

  CREATE TABLE identity_providers (id INTEGER PRIMARY KEY, uid TEXT NOT NULL UNIQUE, definition TEXT NOT NULL) STRICT;

  CREATE TABLE identities (
    provider_id INTEGER NOT NULL REFERENCES identity_providers ON DELETE CASCADE,
    identifier TEXT NOT NULL,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    PRIMARY KEY (provider_id, identifier),
    UNIQUE (user_id, provider_id)
  ) STRICT;

  CREATE TABLE shares (
    token TEXT PRIMARY KEY,
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    subtree INTEGER NOT NULL,
    create_time INTEGER NOT NULL,
    expire_time INTEGER
  ) STRICT;
  CREATE INDEX shares_by_note ON shares (note_id);

  CREATE TABLE webhooks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uid TEXT NOT NULL UNIQUE,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    url TEXT NOT NULL,
    display_name TEXT NOT NULL,
    secret TEXT NOT NULL,
    create_time INTEGER NOT NULL,
    update_time INTEGER NOT NULL
  ) STRICT;

  -- The queue, and once a row has no due_time, the log.
  CREATE TABLE deliveries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uid TEXT NOT NULL,
    webhook_id INTEGER NOT NULL REFERENCES webhooks ON DELETE CASCADE,
    activity TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'PENDING',
    attempts INTEGER NOT NULL DEFAULT 0,
    outcome TEXT NOT NULL DEFAULT '',
    create_time INTEGER NOT NULL,
    due_time INTEGER,
    -- Emptied once it has left the queue.
    body TEXT NOT NULL
  ) STRICT;
  CREATE INDEX deliveries_by_webhook ON deliveries (webhook_id, due_time);
`;
