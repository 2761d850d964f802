import { z } from "zod";
import { ApiError } from "../../contract/errors.ts";
import { BooleanParam } from "../../contract/wire.ts";
import { requireReadableAttachment } from "../access/attachments.ts";
import { type Call, route } from "../http/route.ts";
import { fileHeaders, sendFile } from "../http/send-file.ts";
import { requireAnyAttachment } from "./rows.ts";

const FileQuery = z.object({ thumbnail: BooleanParam, download: BooleanParam, showDeleted: BooleanParam }).partial();

/** An SVG scales by itself. */
const HAS_THUMBNAIL = /^image\/(?!svg)/;

const SERVED = {
  method: "GET",
  access: "guest",
  takesCookie: true,
  query: FileQuery,
  handle: serveAttachment,
} as const;

export const fileRoutes = [
  route({ ...SERVED, path: "/file/attachments/{id}" }),
  route({ ...SERVED, path: "/file/attachments/{id}/{filename}" }),
];

export async function serveAttachment(call: Call<"{id}", z.output<typeof FileQuery>>): Promise<Response> {
  const { sql, actor, params, query, request, platform, files } = call;
  const { hash, size, type, filename, author_id } = query.showDeleted
    ? requireAnyAttachment(sql, actor.id, params.id)
    : requireReadableAttachment(sql, actor, params.id);
  await files.fetch(hash);
  const thumbnail = query.thumbnail && HAS_THUMBNAIL.test(type) && (await files.thumbnail(hash));
  if (thumbnail) return sendFile(request, thumbnail, { type: "image/jpeg", filename, etag: `${hash}-thumbnail` });
  const content = await platform.files.read(hash);
  if (content?.size !== size)
    throw new ApiError("dataLoss", `The stored file of “${filename}” is missing or incomplete.`);
  const patches =
    author_id === actor.id ? [] : await (await import("./location/patches.ts")).locationPatches(call, hash, content);
  const file = {
    type,
    filename,
    etag: patches.length > 0 ? `${hash}-shared` : hash,
    download: query.download,
    patches,
  };
  // A page's own script could not read a reply from another origin.
  const mayRedirect = patches.length === 0 && request.headers.get("Sec-Fetch-Dest") !== "empty";
  const link = mayRedirect && (await platform.files.link?.(hash, fileHeaders(file)));
  return link
    ? new Response(null, { status: 302, headers: { Location: link, "Cache-Control": "no-store" } })
    : sendFile(request, content, file);
}
