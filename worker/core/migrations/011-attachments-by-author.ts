/** Partial, so that a look-up by author and hash, or by author and note, cannot be planned on them. */
export const attachmentsByAuthor = /* sql */ `
  CREATE INDEX attachments_by_author ON attachments (author_id) WHERE delete_time IS NULL;
  CREATE INDEX attachments_trashed_by_author ON attachments (author_id) WHERE delete_time IS NOT NULL;
`;
