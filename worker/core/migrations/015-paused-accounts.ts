export const pausedAccounts = /* sql */ `
  -- The server was restored from a backup, and nobody has let this user back in.
  ALTER TABLE users ADD COLUMN is_paused INTEGER NOT NULL DEFAULT 0;
  -- The server was restored, and this user has not said that others may read their notes and comments again.
  ALTER TABLE users ADD COLUMN is_sharing_paused INTEGER NOT NULL DEFAULT 0;

  -- The paused account that it opens. NULL if it makes a new one.
  ALTER TABLE invitations ADD COLUMN user_id INTEGER REFERENCES users ON DELETE CASCADE;

  -- Unix milliseconds.
  ALTER TABLE runs ADD COLUMN start_time INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE runs ADD COLUMN start_revocations INTEGER NOT NULL DEFAULT 0;
`;
