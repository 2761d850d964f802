import type { Attachment } from "../../../contract/attachments.ts";
import { fromBase64 } from "../../../contract/base64.ts";
import { ApiError } from "../../../contract/errors.ts";
import { fileTooLarge } from "../../../contract/files.ts";
import { idOf, randomId } from "../../../contract/ids.ts";
import { MAX_ATTACHMENTS } from "../../../contract/limits.ts";
import { message } from "../../../contract/message.ts";
import { mediaTypeOf } from "../../kernel/bytes/media-type.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Spooled } from "../../kernel/platform/platform.ts";
import { storedFormOf } from "../../model/content/files.ts";
import { attachmentsOf, presentAttachment, requireAnyAttachment } from "../../model/files/rows.ts";
import { requireNote } from "../../model/notes/rows.ts";
import { maxFileBytes } from "../../model/users/instance-settings.ts";
import { appendAttachment, insertAttachment } from "../../model/write/attachments.ts";
import { findDecryptedView, requireDecryptedView } from "../vault/access.ts";

interface Upload {
  attachmentId?: string;
  filename: string;
  type?: string;
  memo?: string;
  protected?: boolean;
}

export const uploadRoutes = [
  route("POST attachments", (call) =>
    upload(call, { ...call.body, ...call.query }, async () => ({
      content: decodeContent(call.body.content),
      discard: async () => {},
    })),
  ),
  route("POST attachments:upload", (call) => {
    const { request, query } = call;
    return upload(call, { ...query, type: request.headers.get("Content-Type") ?? "" }, (maxBytes) =>
      call.platform.spool(request, maxBytes),
    );
  }),
  route("GET attachments/{id}/progress", ({ files, params }) => files.progress(params.id) ?? { done: 0, total: 0 }),
];

async function upload(
  call: Call<"">,
  { attachmentId, filename, type, memo, ...asked }: Upload,
  read: (maxBytes: number) => Promise<Spooled | undefined>,
): Promise<Attachment> {
  const { sql, actor } = call;
  function reply(uid: unknown): Attachment {
    const seen = findDecryptedView(call)?.sql ?? sql;
    return presentAttachment(requireAnyAttachment(seen, actor.id, String(uid)));
  }
  if (call.earlierResult()) return reply(call.earlierResult());

  const uid = attachmentId ?? randomId();
  /** Runs before the bytes are stored, to fail early, and again after, because that takes time. */
  function checkedNote() {
    if (sql.get("SELECT 1 FROM attachments WHERE uid = ?", [uid])) {
      throw new ApiError(
        "alreadyExists",
        message("attachment.id-taken", 'An attachment with the id "{id}" already exists.', { id: uid }),
      );
    }
    const note = memo ? requireNote(sql, actor, idOf(memo)) : undefined;
    if (note && attachmentsOf(sql, note.id).length >= MAX_ATTACHMENTS) {
      throw new ApiError(
        "invalid",
        message("note.too-many-attachments", "A note may have {limit} attachments at most.", {
          limit: MAX_ATTACHMENTS,
        }),
      );
    }
    return note;
  }

  const isProtected = !!(checkedNote()?.isProtected || asked.protected);
  const view = isProtected ? requireDecryptedView(call) : call;
  const maxBytes = maxFileBytes(sql);
  const mediaType = await mediaTypeOf(filename, type);
  const body = await read(maxBytes);
  if (!body || body.content.size > maxBytes) throw fileTooLarge(filename, maxBytes);
  const file = { uid, author_id: actor.id, filename, type: mediaType, isProtected };
  const { content, storedName } = storedFormOf(view.sql, file, body.content);
  const { hash, release } = await call.files.receive(uid, content).finally(body.discard);
  try {
    const fields = storedName();
    return reply(
      call.write((transaction) => {
        const note = checkedNote();
        const id = insertAttachment(transaction, actor.id, { uid, hash, ...fields });
        if (note) appendAttachment(transaction, { id, uid }, note.id);
        return uid;
      }),
    );
  } finally {
    release();
  }
}

function decodeContent(text: string): Blob {
  const bytes = fromBase64(text);
  if (!bytes) throw new ApiError("invalid", message("attachment.bad-base64", "content: it is not valid base64."));
  return new Blob([bytes]);
}
