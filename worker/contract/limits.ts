export const MAX_CONTENT_BYTES = 5 * 1024 * 1024;
export const MAX_TITLE_LENGTH = 1000;
export const MAX_FRONT_MATTER_LENGTH = 64 * 1024;
export const MAX_QUERY_LENGTH = 2000;
/** How many terms of one search may ask for a label, a relation or a place in the tree. */
export const MAX_TREE_TERMS = 32;
export const MAX_SEARCH_SECONDS = 10;
export const MAX_PAGE_SIZE = 1000;
export const DEFAULT_PAGE_SIZE = 50;
/** A page ends before the note that would take its texts past this size, unless that note is its first. */
export const MAX_PAGE_BYTES = 4 * 1024 * 1024;
/** How many notes or attachments one request may name. */
export const MAX_NAMED_NOTES = 100;
export const MAX_FILE_BYTES = 1024 * 1024 * 1024;
export const MAX_FILENAME_LENGTH = 255;
export const MAX_ATTACHMENTS = 1000;
export const MAX_FILTER_LENGTH = 4000;
export const THUMBNAIL_SIZE = 600;
export const TRASH_DAYS = 30;
export const TRASH_SECONDS = TRASH_DAYS * 24 * 60 * 60;
export const MAX_ATTRIBUTES = 1000;
/** With its levels. A longer word after a `#` is text. */
export const MAX_TAG_LENGTH = 200;
/** How many different tags, and links to different notes, count in one note. */
export const MAX_TAGS = 2000;
export const MAX_LINKS = 10_000;
export const MAX_KEY_LENGTH = 200;
export const MAX_VALUE_LENGTH = 10_000;
export const MAX_PREFIX_LENGTH = 100;
/** How many notes one duplicate or template may copy. */
export const MAX_COPIED_NOTES = 2000;
/** Of a new one. */
export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 1000;
/** 2 MB, as a `data:` URI. */
export const MAX_AVATAR_LENGTH = 2_800_000;
