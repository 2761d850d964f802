import { z } from "zod";
import { ApiError } from "../../contract/errors.ts";
import { BooleanParam } from "../../contract/wire.ts";
import { type Call, route } from "../http/route.ts";
import { sendFile } from "../http/send-file.ts";
import { requireAnyAttachment, requireAttachment } from "./rows.ts";

const FileQuery = z.object({ thumbnail: BooleanParam, download: BooleanParam, showDeleted: BooleanParam }).partial();

/** An SVG scales by itself. */
const HAS_THUMBNAIL = /^image\/(?!svg)/;

export const fileRoutes = [
  route({ method: "GET", path: "/file/attachments/{id}", query: FileQuery, handle: serve }),
  route({ method: "GET", path: "/file/attachments/{id}/{filename}", query: FileQuery, handle: serve }),
];

async function serve({
  sql,
  actor,
  params,
  query,
  request,
  platform,
  files,
}: Call<"{id}", z.output<typeof FileQuery>>): Promise<Response> {
  const { hash, size, type, filename } = (query.showDeleted ? requireAnyAttachment : requireAttachment)(
    sql,
    actor.id,
    params.id,
  );
  const thumbnail = query.thumbnail && HAS_THUMBNAIL.test(type) && (await files.thumbnail(hash));
  if (thumbnail) return sendFile(request, thumbnail, { type: "image/jpeg", filename, etag: `${hash}-thumbnail` });
  const content = await platform.files.read(hash);
  if (content?.size !== size)
    throw new ApiError("dataLoss", `The stored file of “${filename}” is missing or incomplete.`);
  return sendFile(request, content, { type, filename, etag: hash, download: query.download });
}
