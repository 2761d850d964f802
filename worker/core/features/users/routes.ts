import { ApiError } from "../../../contract/errors.ts";
import { fold } from "../../../contract/fold.ts";
import { idOf } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { BY_USERNAME } from "../../../contract/routes/users.ts";
import { badPageToken, pageSizeOf } from "../../kernel/http/paging.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { sendFile } from "../../kernel/http/send-file.ts";
import { signInFirst } from "../../model/access/readable.ts";
import { findReadable } from "../../model/notes/readable-notes.ts";
import { pictureOf, profileOf } from "../../model/users/profile.ts";
import { isShownTo, requireShownUser } from "../../model/users/readable-users.ts";
import { findUser, presentUser, USERS, type UserRow } from "../../model/users/users.ts";

const SUGGESTED = 8;

export const userRoutes = [
  route("GET users", ({ sql, actor, query }) => {
    if (!/^\d{0,15}$/.test(query.pageToken ?? "")) throw badPageToken();
    const size = pageSizeOf(query);
    const rows = sql.all<UserRow>(
      `${USERS} WHERE id > ? AND NOT is_remote AND username = coalesce(?, username) ORDER BY id LIMIT ?`,
      [Number(query.pageToken ?? 0), BY_USERNAME.exec(query.filter ?? "")?.[2] ?? null, size + 1],
    );
    return {
      users: rows.slice(0, size).map((user) => presentUser(user, actor)),
      nextPageToken: rows.length > size ? String(rows[size - 1]?.id) : "",
    };
  }),
  route("POST users:batchGet", ({ sql, actor, body }) => ({
    users: [...new Set(body.usernames.map(idOf))]
      .flatMap((name) => findUser(sql, name) ?? [])
      .filter((user) => isShownTo(actor, user))
      .map((user) => presentUser(user, actor)),
  })),
  route("GET users:suggest", (call) => ({
    users: suggest(call, call.query.q, call.query.memo).map((user) => presentUser(user, call.actor)),
  })),
  route("GET users/{username}", ({ sql, actor, params }) =>
    presentUser(requireShownUser(sql, actor, params.username), actor),
  ),
  route("GET /file/users/{username}/avatar", ({ sql, params, request, actor, platform }) => {
    // A device shows its profiles before one is signed in.
    if (actor.isShutOut && platform.server) throw signInFirst();
    const user = requireShownUser(sql, actor, params.username);
    const picture = pictureOf(profileOf(sql, user).avatarUrl);
    if (!picture) throw new ApiError("notFound", message("user.no-picture", "This user has no picture."));
    const etag = `${user.uid}-${user.update_time}-${picture.size}`;
    return sendFile(request, picture, { type: picture.type, filename: "avatar", etag });
  }),
];

/** For `@` completion: by how well a name matches, then those in the conversation, then those whom the caller addressed last. */
function suggest({ sql, actor }: Call<"">, text: string, noteName = ""): UserRow[] {
  const typed = fold(text.replace(/^@/, ""));
  const matchOf = ({ username, display_name }: UserRow) => {
    const name = fold(username);
    const words = ` ${fold(display_name)}`;
    const tests = [
      name === typed,
      name.startsWith(typed),
      words.includes(` ${typed}`),
      `${name}${words}`.includes(typed),
    ];
    return tests.indexOf(true);
  };
  const note = findReadable(sql, actor, idOf(noteName));
  const candidates = sql.all<UserRow>(
    `${USERS} LEFT JOIN (SELECT user_id, max(id) AS last FROM notifications WHERE sender_id = ?1 GROUP BY user_id) ON user_id = u.id
     WHERE u.state = 'NORMAL' AND u.id != ?1
     ORDER BY u.id IN (SELECT author_id FROM notes WHERE uid = ?2 OR comment_on = ?2 AND +state = 'NORMAL') DESC,
       last DESC NULLS LAST, username COLLATE NOCASE`,
    [actor.id, note?.commentOn ?? note?.uid ?? ""],
  );
  return candidates
    .map((user) => ({ user, match: matchOf(user) }))
    .filter(({ match }) => match >= 0)
    .sort((a, b) => a.match - b.match)
    .slice(0, SUGGESTED)
    .map(({ user }) => user);
}
