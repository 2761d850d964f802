export const checksumsSchema = /* sql */ `
  -- Of what people wrote. See model/checksums/. The rows that are already here get theirs in the background.
  CREATE TABLE checksums (
    table_name TEXT NOT NULL,
    row_key ANY NOT NULL,
    -- NULL if the row is known to be damaged.
    checksum INTEGER,
    PRIMARY KEY (table_name, row_key)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX checksums_of_damaged ON checksums (table_name) WHERE checksum IS NULL;

  -- An empty database has no rows to go through.
  INSERT INTO meta SELECT 'checksumPosition', 'done' WHERE NOT EXISTS (SELECT 1 FROM users);
`;
