import type { z } from "zod";
import { ATTACHMENT_ROUTES } from "./attachments.ts";
import { ATTRIBUTE_ROUTES } from "./attributes.ts";
import { AUTH_ROUTES } from "./auth.ts";
import { BACKUP_ROUTES } from "./backup.ts";
import { COLLECTION_ROUTES } from "./collections.ts";
import { COMMENT_ROUTES } from "./comments.ts";
import { CONFLICT_ROUTES } from "./conflicts.ts";
import { CREDENTIAL_ROUTES } from "./credentials.ts";
import { DATABASE_ROUTES } from "./database.ts";
import { EVENT_ROUTES } from "./events.ts";
import { EXPORT_ROUTES } from "./exports.ts";
import { FIELD_ROUTES } from "./fields.ts";
import { IDENTITY_PROVIDER_ROUTES } from "./identity-providers.ts";
import { IMPORT_ROUTES } from "./imports.ts";
import { INSTANCE_ROUTES } from "./instance.ts";
import { INVITATION_ROUTES } from "./invitations.ts";
import { JOB_ROUTES } from "./jobs.ts";
import { JOURNAL_ROUTES } from "./journal.ts";
import { LINK_PREVIEW_ROUTES } from "./link-previews.ts";
import { LINK_ROUTES } from "./links.ts";
import { NOTE_ROUTES } from "./notes.ts";
import { NOTIFICATION_ROUTES } from "./notifications.ts";
import { PAUSED_ACCESS_ROUTES } from "./paused-access.ts";
import { REACTION_ROUTES } from "./reactions.ts";
import { REVISION_ROUTES } from "./revisions.ts";
import { SCRIPT_ROUTES } from "./scripts.ts";
import { SEARCH_ROUTES } from "./search.ts";
import { SETTING_ROUTES } from "./settings.ts";
import { SHARE_ROUTES } from "./shares.ts";
import { STORAGE_ROUTES } from "./storage.ts";
import { SYNC_ROUTES } from "./sync.ts";
import { SYNC_SERVER_ROUTES } from "./sync-server.ts";
import { TAG_ROUTES } from "./tags.ts";
import { TRASH_ROUTES } from "./trash.ts";
import { TREE_ROUTES } from "./tree.ts";
import { USER_ROUTES } from "./users.ts";
import { VAULT_ROUTES } from "./vault.ts";
import { VIEW_ROUTES } from "./views.ts";
import { WEBHOOK_ROUTES } from "./webhooks.ts";

/** The table of routes. The core binds a handler to each entry with `route`. */
export const ROUTES = {
  ...ATTACHMENT_ROUTES,
  ...ATTRIBUTE_ROUTES,
  ...AUTH_ROUTES,
  ...BACKUP_ROUTES,
  ...COLLECTION_ROUTES,
  ...COMMENT_ROUTES,
  ...CONFLICT_ROUTES,
  ...CREDENTIAL_ROUTES,
  ...DATABASE_ROUTES,
  ...EVENT_ROUTES,
  ...EXPORT_ROUTES,
  ...FIELD_ROUTES,
  ...IDENTITY_PROVIDER_ROUTES,
  ...IMPORT_ROUTES,
  ...INSTANCE_ROUTES,
  ...INVITATION_ROUTES,
  ...JOB_ROUTES,
  ...JOURNAL_ROUTES,
  ...LINK_PREVIEW_ROUTES,
  ...LINK_ROUTES,
  ...NOTE_ROUTES,
  ...NOTIFICATION_ROUTES,
  ...PAUSED_ACCESS_ROUTES,
  ...REACTION_ROUTES,
  ...REVISION_ROUTES,
  ...SCRIPT_ROUTES,
  ...SEARCH_ROUTES,
  ...SETTING_ROUTES,
  ...SHARE_ROUTES,
  ...STORAGE_ROUTES,
  ...SYNC_ROUTES,
  ...SYNC_SERVER_ROUTES,
  ...TAG_ROUTES,
  ...TRASH_ROUTES,
  ...TREE_ROUTES,
  ...USER_ROUTES,
  ...VAULT_ROUTES,
  ...VIEW_ROUTES,
  ...WEBHOOK_ROUTES,
};

export type Routes = typeof ROUTES;
export type RouteKey = keyof Routes;

type Parsed<Spec, Part extends string> = Spec extends Record<Part, infer Schema> ? z.output<Schema> : unknown;

/** As a handler gets it, once the schema has parsed it. */
export type QueryOf<Key extends RouteKey> = Parsed<Routes[Key], "query">;
export type BodyOf<Key extends RouteKey> = Parsed<Routes[Key], "body">;
export type ReplyOf<Key extends RouteKey> = Parsed<Routes[Key], "reply">;
