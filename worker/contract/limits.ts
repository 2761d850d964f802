export const MAX_CONTENT_BYTES = 5 * 1024 * 1024;
export const MAX_TITLE_LENGTH = 1000;
export const MAX_QUERY_LENGTH = 2000;
export const MAX_PAGE_SIZE = 1000;
export const DEFAULT_PAGE_SIZE = 50;
/** How many notes one request may name in `among`. */
export const MAX_NAMED_NOTES = 100;
export const TRASH_DAYS = 30;
