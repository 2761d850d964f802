import { z } from "zod";
import {
  Attachment,
  AttachmentInput,
  AttachmentListQuery,
  AttachmentPage,
  AttachmentRefs,
  Filename,
  UploadProgress,
} from "../attachments.ts";
import { MAX_NAMED_NOTES } from "../limits.ts";
import { BooleanParam, Empty, MaskQuery, OptionalId } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const FileQuery = z
  .object({ thumbnail: BooleanParam, download: BooleanParam, showDeleted: BooleanParam, redirect: BooleanParam })
  .partial();

export const ATTACHMENT_ROUTES = {
  "GET attachments": {
    description:
      "Lists the caller's attachments, newest first. It takes a [filter](docs/contributors/api.md#filters), and " +
      "`state=DELETED` lists those in the trash.",
    query: AttachmentListQuery,
    reply: AttachmentPage,
  },
  "GET attachments/{id}": {
    description: "Returns an attachment without its bytes.",
    access: "guest",
    reply: Attachment,
  },
  "PATCH attachments/{id}": {
    description: "Renames an attachment. A file's name may have 255 characters.",
    query: MaskQuery,
    body: z.object({ filename: Filename.optional() }),
    reply: Attachment,
  },
  "DELETE attachments/{id}": {
    description:
      "Takes an attachment off its note, and moves it to the trash for 30 days. While the text of a live note " +
      "shows the file, it stays readable and out of the trash. With `unlessShown=true`, that case is refused with " +
      "a 400. `erase=true` erases the attachment, and is refused in that case too.",
    query: z.object({ erase: BooleanParam.optional(), unlessShown: BooleanParam.optional() }),
    reply: Empty,
  },
  "POST attachments:batchDelete": {
    description: "Moves up to 100 attachments to the trash.",
    body: z.object({ names: z.array(z.string()).max(MAX_NAMED_NOTES) }),
    reply: Empty,
    frees: true,
  },
  "POST attachments/{id}:undelete": {
    description: "Takes an attachment out of the trash, and puts it back on its note.",
    reply: Attachment,
  },
  "GET memos/{id}/attachments": {
    description: "Lists a note's attachments in their order.",
    access: "guest",
    reply: AttachmentPage,
  },
  "PATCH memos/{id}/attachments": {
    description:
      "Sets a note's attachments and their order. A note may have 1,000. Those that are left out go to the trash.",
    body: z.object({ attachments: AttachmentRefs.default([]) }),
    reply: Empty,
  },
  "GET /file/attachments/{id}": {
    description: "This is the same as `GET /file/attachments/{id}/{filename}`.",
    access: "guest",
    takesCookie: true,
    query: FileQuery,
  },
  "GET /file/attachments/{id}/{filename}": {
    description:
      "Sends an attachment's bytes, and supports `Range` and `ETag`. `thumbnail=true` gives an upright JPEG " +
      "within 600 px, or else the original. `download=true` makes the reply a download, and `showDeleted=true` " +
      "also finds a file in the trash.\n\n" +
      "Only raster images, audio, video and PDF are shown inline. Anything else is a download under a sandbox " +
      "policy, with `nosniff`. Anyone but its owner gets a file with its coordinates blanked.\n\n" +
      "A browser's request for a picture or a download that is kept in S3 may get a 302 to a signed address. " +
      "Other requests, and those with `redirect=false`, get the bytes.",
    access: "guest",
    takesCookie: true,
    query: FileQuery,
  },
  "POST attachments": {
    description:
      "Creates an attachment from `content` in base64, of up to 30 MB. `memo` names the note to attach it to, and " +
      "`attachmentId` chooses its id.",
    query: z.object({ attachmentId: OptionalId }),
    body: AttachmentInput,
    reply: Attachment,
  },
  "POST attachments:upload": {
    description:
      "Creates an attachment of up to 1 GiB, whose type is the request's `Content-Type`. `memo` names the note to " +
      "attach it to, `attachmentId` chooses its id, and `protected=true` " +
      "[protects](docs/contributors/api.md#protected-notes) it.",
    query: z.object({
      attachmentId: OptionalId,
      filename: Filename,
      memo: z.string().optional(),
      protected: BooleanParam.optional(),
    }),
    takesFile: true,
    reply: Attachment,
  },
  "GET attachments/{id}/progress": {
    description: "Tells how far an upload has come. Both numbers are zero if no upload with this id is under way.",
    reply: UploadProgress,
  },
} satisfies RouteTable;
