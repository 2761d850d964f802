export const pinnedByUpdate = /* sql */ `
  CREATE INDEX notes_pinned_by_update_time ON notes (author_id, state, update_time) WHERE pinned = 1;
  CREATE INDEX notes_shared_pinned_by_update_time ON notes (state, update_time) WHERE visibility != 'PRIVATE' AND pinned = 1;
`;
