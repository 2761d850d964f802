import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { expiry } from "../../model/replica/expiry.ts";
import { erasedWithNote, sharedWithNote } from "../../model/replica/hooks.ts";
import { fileRoutes } from "./file-routes.ts";
import { attachmentRoutes } from "./routes.ts";
import { attachmentKeysOf, embeddedKeysOf, syncedAttachment } from "./synced.ts";
import { eraseExpiredAttachments, reattachShown } from "./trash.ts";
import { uploadRoutes } from "./upload-routes.ts";

export const attachmentsFeature: Feature = {
  routes: [...attachmentRoutes, ...fileRoutes, ...uploadRoutes],
  entities: { attachment: { sync: syncedAttachment } },
  chores: [expiry(reattachShown), expiry(eraseExpiredAttachments)],
  cleanups: [(services) => services.files.sweep()],
  hooks: [
    on(erasedWithNote, attachmentKeysOf),
    on(sharedWithNote, attachmentKeysOf),
    on(sharedWithNote, embeddedKeysOf),
  ],
};
