import { z } from "zod";
import { ApiError } from "../../contract/errors.ts";
import { loaded } from "../../contract/loaded.ts";
import { BooleanParam } from "../../contract/wire.ts";
import { requireReadableAttachment } from "../access/attachments.ts";
import { type Call, route } from "../http/route.ts";
import { fileHeaders, sendFile } from "../http/send-file.ts";
import { secretOf } from "../vault/sealed-file.ts";
import { sendSealed } from "../vault/send-sealed.ts";
import { requireAnyAttachment } from "./rows.ts";

const FileQuery = z.object({ thumbnail: BooleanParam, download: BooleanParam, showDeleted: BooleanParam }).partial();

type FileCall = Call<"{id}", z.output<typeof FileQuery>>;

/** An SVG scales by itself. */
const HAS_THUMBNAIL = /^image\/(?!svg)/;

/**
 * The destinations of requests that may be sent on to a bucket. A script could not read a reply from another origin, and
 * over plain HTTP a browser names no destination, so any request there may be a script's.
 */
const MAY_LEAVE_ORIGIN = ["image", "document", "iframe"];

const SERVED = {
  method: "GET",
  access: "guest",
  takesCookie: true,
  query: FileQuery,
  handle: (call: FileCall) => serveAttachment(call, "decrypted"),
} as const;

export const fileRoutes = [
  route({ ...SERVED, path: "/file/attachments/{id}" }),
  route({ ...SERVED, path: "/file/attachments/{id}/{filename}" }),
];

export async function serveAttachment(call: FileCall, form: "decrypted" | "stored"): Promise<Response> {
  const { sql, actor, params, query, request, platform, files } = call;
  const row = query.showDeleted
    ? requireAnyAttachment(sql, actor.id, params.id)
    : requireReadableAttachment(sql, actor, params.id);
  const { hash, size, type, filename, author_id } = row;
  const secret = row.envelope && form === "decrypted" && secretOf(sql, row);
  await files.fetch(hash);
  const wantsThumbnail = !!query.thumbnail && HAS_THUMBNAIL.test(type);
  const thumbnail = wantsThumbnail && !row.envelope && (await files.thumbnail(hash));
  if (thumbnail) return sendFile(request, thumbnail, { type: "image/jpeg", filename, etag: `${hash}-thumbnail` });
  const content = await platform.files.read(hash);
  if (content?.size !== size)
    throw new ApiError("dataLoss", `The stored file of “${filename}” is missing or incomplete.`);
  if (secret) return sendSealed(call, row, content, secret, { thumbnail: wantsThumbnail, download: query.download });
  const patches =
    author_id === actor.id || row.envelope
      ? []
      : await (await loaded(import("./location/patches.ts"))).locationPatches(call, hash, content);
  const file = {
    type,
    filename,
    etag: patches.length > 0 ? `${hash}-shared` : hash,
    download: query.download,
    patches,
  };
  const mayRedirect = patches.length === 0 && MAY_LEAVE_ORIGIN.includes(request.headers.get("Sec-Fetch-Dest") ?? "");
  const link = mayRedirect && (await platform.files.link?.(hash, fileHeaders(file)));
  return link
    ? new Response(null, { status: 302, headers: { Location: link, "Cache-Control": "no-store" } })
    : sendFile(request, content, file);
}
