import "./attachments.css";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { firstScreen } from "../../api/first-screen.ts";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { uploads } from "../drafts/uploads.ts";
import type { StripActions } from "./StripItem.tsx";

const StripItem = lazy(async () => (await import("./StripItem.tsx")).StripItem, firstScreen);

interface AttachmentStripProps extends StripActions {
  attachments: Attachment[];
  /** Adds the uploads that are on their way to this note. */
  noteName?: string;
}

/** The files of a note that is being written. */
export function AttachmentStrip({ attachments, noteName, ...actions }: AttachmentStripProps) {
  const arriving = uploads.value.map((upload) => upload.attachment).filter(({ memo }) => noteName && memo === noteName);
  const all = new Map([...attachments, ...arriving].map((attachment) => [attachment.name, attachment]));
  if (all.size === 0) return null;
  return (
    <ul class="attachment-strip" aria-label={t("Attachments")}>
      {[...all.values()].map((attachment) => (
        <StripItem key={attachment.name} attachment={attachment} {...actions} />
      ))}
    </ul>
  );
}
