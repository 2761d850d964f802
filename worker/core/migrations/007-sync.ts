export const syncSchema = /* sql */ `
  -- The change log as sync moves it: the newest version of each record, erased ones included. A server keeps it always, and a
  -- device from its first link on.
  CREATE TABLE versions (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    uid TEXT NOT NULL,
    -- JSON: a counter for each writer, and a time for each field that has changed.
    version TEXT NOT NULL,
    stamps TEXT NOT NULL DEFAULT '{}',
    -- Of an erased record: whose it was.
    last_owner INTEGER,
    -- On a server: the start of the device that sent it, which need not get it back.
    source TEXT,
    -- On a server: someone other than its owner has been given it, and must be told when it is gone.
    is_lent INTEGER NOT NULL DEFAULT 0,
    UNIQUE (kind, uid)
  ) STRICT;

  -- A file on its way, of which so many bytes lie in pieces. On a server a whole one shows that this user has its bytes.
  CREATE TABLE transfers (
    hash TEXT NOT NULL,
    user_id INTEGER NOT NULL,
    size INTEGER NOT NULL,
    received INTEGER NOT NULL,
    update_time INTEGER NOT NULL,
    PRIMARY KEY (hash, user_id)
  ) STRICT, WITHOUT ROWID;

  -- The two tables below are a server's.

  CREATE TABLE devices (
    token_uid TEXT PRIMARY KEY REFERENCES access_tokens ON DELETE CASCADE,
    uid TEXT NOT NULL,
    sync_time INTEGER
  ) STRICT;

  -- Each start of the server, with the position of the log before it. A restored database lacks a stretch that devices have seen.
  CREATE TABLE runs (id INTEGER PRIMARY KEY, uid TEXT NOT NULL UNIQUE, start_seq INTEGER NOT NULL) STRICT;

  -- The rest is a device's.

  -- The records that differ from the server's.
  CREATE TABLE pending (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    uid TEXT NOT NULL,
    -- It was sent and has no answer yet.
    is_sent INTEGER NOT NULL DEFAULT 0,
    -- Whatever the answer was, a late copy of that request may have been taken.
    was_sent INTEGER NOT NULL DEFAULT 0,
    -- Why it is not sent now.
    hold TEXT CHECK (hold IN ('STALE', 'REVERT', 'BLOCKED', 'FILE', 'REFUSED')),
    reason TEXT NOT NULL DEFAULT '',
    -- The id of the note whose erasure changed it, and whose fate it shares.
    cause TEXT,
    -- JSON: the record as the server was last seen to have it, if ever.
    base TEXT,
    -- JSON: the record as it was sent, if it has changed since.
    sent TEXT,
    UNIQUE (kind, uid)
  ) STRICT;
  CREATE INDEX pending_sent ON pending (id) WHERE is_sent = 1;
  CREATE INDEX pending_by_hold ON pending (hold) WHERE hold IS NOT NULL;
  CREATE INDEX pending_by_cause ON pending (cause) WHERE cause IS NOT NULL;

  -- Notes whose deletion an edit has beaten, until their place in the tree is mended.
  CREATE TABLE survivors (kind TEXT NOT NULL, uid TEXT NOT NULL, stroke TEXT NOT NULL, PRIMARY KEY (kind, uid)) STRICT;

  CREATE TABLE sync_log (
    id INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    level TEXT NOT NULL,
    -- Empty in an entry that only counts.
    message TEXT NOT NULL,
    note_uid TEXT,
    sent INTEGER NOT NULL DEFAULT 0,
    received INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  -- Its bytes are yet to be fetched from the server.
  ALTER TABLE files ADD COLUMN is_remote INTEGER NOT NULL DEFAULT 0;
  CREATE INDEX files_remote ON files (size) WHERE is_remote = 1;

  -- A member of the server, who has no profile here.
  ALTER TABLE users ADD COLUMN is_remote INTEGER NOT NULL DEFAULT 0;
  -- The role on the server. The column role still says who may look after this device.
  ALTER TABLE users ADD COLUMN remote_role TEXT;
`;
