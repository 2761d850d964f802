export const knowledgeBaseSchema = /* sql */ `
  ALTER TABLE notes ADD COLUMN type TEXT NOT NULL DEFAULT 'MARKDOWN';
  ALTER TABLE notes ADD COLUMN language TEXT NOT NULL DEFAULT '';
  -- The wire id of the note above it that took it to the trash.
  ALTER TABLE notes ADD COLUMN deleted_with TEXT;
  CREATE INDEX notes_by_deleted_with ON notes (deleted_with) WHERE deleted_with IS NOT NULL;

  CREATE TABLE placements (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL,
    note_id INTEGER NOT NULL REFERENCES notes,
    -- NULL at the top of the tree.
    parent_id INTEGER REFERENCES notes,
    -- A fractional index, so that moving one note changes one row.
    position TEXT NOT NULL,
    prefix TEXT NOT NULL,
    -- Derived: its note has children, or has had. A search walks down through these alone.
    is_branch INTEGER NOT NULL
  ) STRICT;
  CREATE UNIQUE INDEX placements_by_note ON placements (note_id, parent_id);
  CREATE INDEX placements_by_parent ON placements (parent_id, position, note_id);
  CREATE INDEX placements_of_branches ON placements (parent_id, note_id) WHERE is_branch = 1;

  CREATE TABLE attributes (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL,
    note_id INTEGER NOT NULL REFERENCES notes,
    type TEXT NOT NULL CHECK (type IN ('LABEL', 'RELATION')),
    key TEXT NOT NULL,
    -- A relation's is 'memos/{id}' or '[[Title]]'. Its note need not be here.
    value TEXT NOT NULL,
    inheritable INTEGER NOT NULL,
    -- Derived. A label's comparable is a number or folded text, and a relation's is the key of its link.
    folded_key TEXT NOT NULL,
    comparable ANY NOT NULL,
    UNIQUE (note_id, uid)
  ) STRICT;
  CREATE INDEX attributes_by_key ON attributes (folded_key, type, comparable, note_id, inheritable);
  CREATE INDEX attributes_by_link ON attributes (comparable, note_id) WHERE type = 'RELATION';
  CREATE INDEX attributes_inheritable ON attributes (folded_key) WHERE inheritable = 1;

  ALTER TABLE imports ADD COLUMN folders INTEGER NOT NULL DEFAULT 0;

  -- Derived. A link names its target by a key, and leads to the first note here that has it.
  CREATE TABLE note_names (
    link TEXT NOT NULL,
    rank INTEGER NOT NULL,
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    PRIMARY KEY (link, rank, note_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX note_names_by_note ON note_names (note_id);

  CREATE TABLE note_links (
    id INTEGER PRIMARY KEY,
    note_id INTEGER NOT NULL REFERENCES notes ON DELETE CASCADE,
    link TEXT NOT NULL,
    context TEXT NOT NULL
  ) STRICT;
  CREATE INDEX note_links_by_note ON note_links (note_id);
  CREATE INDEX note_links_by_link ON note_links (link, note_id);
`;
