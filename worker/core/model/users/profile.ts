import { fromBase64 } from "../../../contract/base64.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { UserRow } from "./users.ts";

/** SVG is left out, because it can hold script. */
const PICTURE = /^data:(image\/(?:png|jpeg|webp|gif|avif));base64,/;

export const PROFILE_FIELDS = ["displayName", "email", "description", "avatarUrl"] as const;
type Profile = Record<(typeof PROFILE_FIELDS)[number], string>;

/** Its `avatarUrl` is the picture itself, as a `data:` URI. */
export const profileOf = (sql: Sql, { id, display_name, email, description }: UserRow): Profile => ({
  displayName: display_name,
  email,
  description,
  avatarUrl: sql.get<{ uri: string }>("SELECT uri FROM avatars WHERE user_id = ?", [id])?.uri ?? "",
});

/** A field that is left out stays as it is. */
export function writeProfile({ sql, now, record }: Transaction, user: UserRow, change: Partial<Profile>): void {
  const { displayName = user.display_name, email = user.email, description = user.description, avatarUrl } = change;
  record("user", user.uid);
  sql.run("UPDATE users SET display_name = ?, email = ?, description = ?, update_time = ? WHERE id = ?", [
    displayName,
    email,
    description,
    now,
    user.id,
  ]);
  if (avatarUrl === undefined) return;
  sql.run("DELETE FROM avatars WHERE user_id = ?", [user.id]);
  if (!avatarUrl) return;
  if (!pictureOf(avatarUrl)) {
    throw new ApiError(
      "invalid",
      message(
        "user.bad-picture",
        "avatarUrl: it must be a PNG, JPEG, WebP, GIF or AVIF picture, as a data: URI in base64.",
      ),
    );
  }
  sql.run("INSERT INTO avatars (user_id, uri) VALUES (?, ?)", [user.id, avatarUrl]);
}

export function pictureOf(uri: string): Blob | undefined {
  const [head, type] = PICTURE.exec(uri) ?? [];
  const bytes = head && fromBase64(uri.slice(head.length));
  return bytes && bytes.length > 0 ? new Blob([bytes], { type }) : undefined;
}
