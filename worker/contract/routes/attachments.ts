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
    query: AttachmentListQuery,
    reply: AttachmentPage,
  },
  "GET attachments/{id}": {
    access: "guest",
    reply: Attachment,
  },
  "PATCH attachments/{id}": {
    query: MaskQuery,
    body: z.object({ filename: Filename.optional() }),
    reply: Attachment,
  },
  "DELETE attachments/{id}": {
    query: z.object({ erase: BooleanParam.optional(), unlessShown: BooleanParam.optional() }),
    reply: Empty,
  },
  "POST attachments:batchDelete": {
    body: z.object({ names: z.array(z.string()).max(MAX_NAMED_NOTES) }),
    reply: Empty,
    frees: true,
  },
  "POST attachments/{id}:undelete": {
    reply: Attachment,
  },
  "GET memos/{id}/attachments": {
    access: "guest",
    reply: AttachmentPage,
  },
  "PATCH memos/{id}/attachments": {
    body: z.object({ attachments: AttachmentRefs.default([]) }),
    reply: Empty,
  },
  "GET /file/attachments/{id}": {
    access: "guest",
    takesCookie: true,
    query: FileQuery,
  },
  "GET /file/attachments/{id}/{filename}": {
    access: "guest",
    takesCookie: true,
    query: FileQuery,
  },
  "POST attachments": {
    query: z.object({ attachmentId: OptionalId }),
    body: AttachmentInput,
    reply: Attachment,
  },
  "POST attachments:upload": {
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
    reply: UploadProgress,
  },
} satisfies RouteTable;
