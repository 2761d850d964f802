import { entitiesOf, type Feature } from "../kernel/feature.ts";
import { attachmentsFeature } from "./attachments/index.ts";
import { attributesFeature } from "./attributes/index.ts";
import { authFeature } from "./auth/index.ts";
import { collectionsFeature } from "./collections/index.ts";
import { commentsFeature } from "./comments/index.ts";
import { conflictsFeature } from "./conflicts/index.ts";
import { fieldsFeature } from "./fields/index.ts";
import { instanceFeature } from "./instance/index.ts";
import { jobsFeature } from "./jobs/index.ts";
import { journalFeature } from "./journal/index.ts";
import { linksFeature } from "./links/index.ts";
import { notesFeature } from "./notes/index.ts";
import { notificationsFeature } from "./notifications/index.ts";
import { reactionsFeature } from "./reactions/index.ts";
import { revisionsFeature } from "./revisions/index.ts";
import { scriptsFeature } from "./scripts/index.ts";
import { searchFeature } from "./search/index.ts";
import { settingsFeature } from "./settings/index.ts";
import { storageFeature } from "./storage/index.ts";
import { tagsFeature } from "./tags/index.ts";
import { trashFeature } from "./trash/index.ts";
import { treeFeature } from "./tree/index.ts";
import { usersFeature } from "./users/index.ts";
import { vaultFeature } from "./vault/index.ts";
import { viewsFeature } from "./views/index.ts";

/** The features that every host has. An entity may need those before it, and no others. */
export const FEATURES: Feature[] = [
  instanceFeature,
  usersFeature,
  settingsFeature,
  viewsFeature,
  vaultFeature,
  notesFeature,
  trashFeature,
  treeFeature,
  attachmentsFeature,
  revisionsFeature,
  reactionsFeature,
  notificationsFeature,
  authFeature,
  conflictsFeature,
  searchFeature,
  tagsFeature,
  attributesFeature,
  fieldsFeature,
  linksFeature,
  collectionsFeature,
  journalFeature,
  commentsFeature,
  storageFeature,
  jobsFeature,
  scriptsFeature,
];

export const ENTITIES = entitiesOf(FEATURES);
