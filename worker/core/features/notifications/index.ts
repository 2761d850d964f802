import type { Feature } from "../../kernel/feature.ts";
import { fragment } from "../../kernel/sql/sql.ts";
import { on } from "../../kernel/store/hooks.ts";
import { sharedWithNote } from "../../model/replica/hooks.ts";
import { aroundSubmittedEdit, newNoteSubmitted, noteErasing } from "../../model/write/hooks.ts";
import { notifyOfNewNote, watchNotifications, withNotifications } from "./notify.ts";
import { notificationRoutes } from "./routes.ts";
import { notificationKeysOf, SELECT_NOTIFICATIONS, syncedNotification } from "./synced.ts";

export const notificationsFeature: Feature = {
  routes: notificationRoutes,
  entities: {
    notification: {
      sync: syncedNotification,
      log: { unlogged: { announcedAs: "inbox", select: SELECT_NOTIFICATIONS } },
    },
  },
  hooks: [
    on(newNoteSubmitted, notifyOfNewNote),
    on(aroundSubmittedEdit, withNotifications),
    on(sharedWithNote, notificationKeysOf),
    on(noteErasing, (transaction, note) => watchNotifications(transaction, fragment`i.note_id = ${note.id}`, note.uid)),
  ],
};
