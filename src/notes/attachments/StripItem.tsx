import { FileText, Mic, RotateCw, TextCursorInput, X } from "lucide-preact";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { kindOf } from "../../../worker/contract/files.ts";
import { fileUrl } from "../../api/attachments.ts";
import { t } from "../../locales/i18n.ts";
import { IconButton } from "../../ui/Button.tsx";
import { forgetUpload, send, uploads } from "../drafts/uploads.ts";

export interface StripActions {
  onRemove?(attachment: Attachment): void;
  onInsert?(image: Attachment): void;
}

export function StripItem({ attachment, onRemove, onInsert }: StripActions & { attachment: Attachment }) {
  const { name, filename, type } = attachment;
  const upload = uploads.value.find((candidate) => candidate.attachment.name === name);
  const isImage = !upload && kindOf(type) === "image";
  const Icon = kindOf(type) === "audio" ? Mic : FileText;
  const remove = () => {
    if (upload) forgetUpload(name);
    onRemove?.(attachment);
  };
  return (
    <li>
      {isImage ? <img src={fileUrl(attachment, "thumbnail")} alt="" /> : <Icon />}
      <div class="grow">
        <div class="clip" dir="auto">
          {filename}
        </div>
        {upload && !upload.error && (
          <progress aria-label={t("Storing {filename}", { filename })} value={upload.progress} />
        )}
        {upload?.error && (
          <p class="error" role="alert">
            {upload.error}
          </p>
        )}
      </div>
      {upload?.error && (
        <IconButton icon={RotateCw} label={t("Try {filename} again", { filename })} onClick={() => send(upload)} />
      )}
      {isImage && onInsert && (
        <IconButton
          icon={TextCursorInput}
          label={t("Put {filename} in the text", { filename })}
          onClick={() => onInsert(attachment)}
        />
      )}
      {(!upload || upload.error) && (
        <IconButton icon={X} label={t("Remove {filename}", { filename })} onClick={remove} />
      )}
    </li>
  );
}
