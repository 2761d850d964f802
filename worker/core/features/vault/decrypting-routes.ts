import { ATTRIBUTE_ROUTES } from "../../../contract/routes/attributes.ts";
import { COLLECTION_ROUTES } from "../../../contract/routes/collections.ts";
import { COMMENT_ROUTES } from "../../../contract/routes/comments.ts";
import { CONFLICT_ROUTES } from "../../../contract/routes/conflicts.ts";
import { FIELD_ROUTES } from "../../../contract/routes/fields.ts";
import type { RouteKey } from "../../../contract/routes/index.ts";
import { JOURNAL_ROUTES } from "../../../contract/routes/journal.ts";
import { LINK_ROUTES } from "../../../contract/routes/links.ts";
import { NOTE_ROUTES } from "../../../contract/routes/notes.ts";
import { REVISION_ROUTES } from "../../../contract/routes/revisions.ts";
import { SEARCH_ROUTES } from "../../../contract/routes/search.ts";
import { TAG_ROUTES } from "../../../contract/routes/tags.ts";
import { TRASH_ROUTES } from "../../../contract/routes/trash.ts";
import { TREE_ROUTES } from "../../../contract/routes/tree.ts";

/**
 * The routes that show or change notes' content, and so see their caller's protected notes while those are unlocked. To any other
 * route a protected note looks locked. Add one only if nothing that it reads is stored unencrypted or goes to anyone else.
 */

const WHOLE_GROUPS = [
  ATTRIBUTE_ROUTES,
  COLLECTION_ROUTES,
  COMMENT_ROUTES,
  CONFLICT_ROUTES,
  FIELD_ROUTES,
  JOURNAL_ROUTES,
  LINK_ROUTES,
  NOTE_ROUTES,
  REVISION_ROUTES,
  SEARCH_ROUTES,
  TAG_ROUTES,
  TRASH_ROUTES,
  TREE_ROUTES,
];

const SINGLE_ROUTES: RouteKey[] = [
  "GET attachments",
  "GET attachments/{id}",
  "PATCH attachments/{id}",
  "DELETE attachments/{id}",
  "POST attachments:batchDelete",
  "POST attachments/{id}:undelete",
  "GET memos/{id}/attachments",
  "PATCH memos/{id}/attachments",
  "GET /file/attachments/{id}",
  "GET /file/attachments/{id}/{filename}",
  "POST memos/{id}:unprotect",
  // It keeps the imported notes that protected ones link to.
  "POST imports/{id}:undo",
  // These refuse to store a word that only protected notes have.
  "PATCH users/{username}/settings/{key}",
  "POST users/{username}/views",
  "PATCH users/{username}/views/{id}",
  "POST users/{username}/shortcuts",
  "PATCH users/{username}/shortcuts/{id}",
];

export const DECRYPTING_ROUTES = new Set([...WHOLE_GROUPS.flatMap(Object.keys), ...SINGLE_ROUTES]);
