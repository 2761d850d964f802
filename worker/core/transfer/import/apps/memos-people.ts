import { z } from "zod";
import { ID_PATTERN } from "../../../../contract/ids.ts";
import { parsedJson } from "../../../../contract/json.ts";
import { type Message, message } from "../../../../contract/message.ts";
import type { Digest } from "../../../kernel/bytes/digest.ts";
import { ManifestAccount } from "../../archive/account.ts";
import type { MemosDatabase } from "./memos-database.ts";
import { many, Text } from "./reading.ts";

/** The users of a Memos database, and what is theirs besides notes. */

export type MemosUser = ReturnType<typeof usersOf>[number];

export const usersOf = ({ rows }: MemosDatabase) => [
  ...rows("user", {
    username: ["text"],
    role: ["text"],
    email: ["text"],
    nickname: ["text"],
    description: ["text"],
    password_hash: ["text"],
    avatar_url: ["text"],
    row_status: ["text"],
    created_ts: ["number"],
  }),
];

const Views = many(z.object({ id: Text, title: Text, filter: Text }));
const Settings = z.object({ shortcuts: Views, memoViews: Views });

export const settingRows = ({ rows }: MemosDatabase) => [
  ...rows("user_setting", { user_id: ["number"], key: ["text"], value: ["text"] }),
];

const viewsOf = (database: MemosDatabase, user: MemosUser) =>
  settingRows(database)
    .filter(({ user_id, key }) => user_id === user.rowId && /^(SHORTCUTS|MEMO_VIEWS)$/.test(key))
    .flatMap(({ value }) => Settings.safeParse(parsedJson(value)).data ?? [])
    .flatMap(({ shortcuts, memoViews }) => [...shortcuts, ...memoViews]);

/** Before 0.23 a reaction was a word. */
const REACTIONS = new Map(
  Object.entries({
    THUMBS_UP: "👍",
    THUMBS_DOWN: "👎",
    HEART: "💛",
    FIRE: "🔥",
    CLAPPING_HANDS: "👏",
    LAUGH: "😂",
    OK_HAND: "👌",
    ROCKET: "🚀",
    EYES: "👀",
    THINKING_FACE: "🤔",
    CLOWN_FACE: "🤡",
    QUESTION_MARK: "❓",
  }),
);

interface Reaction {
  userId: number;
  note: string;
  type: string;
  createTime: number;
}

/** `idOf` takes a memo's row id or its uid. */
export function reactionsOf({ rows }: MemosDatabase, idOf: (key: string) => string | undefined): Reaction[] {
  const found = rows("reaction", {
    creator_id: ["number"],
    content_id: ["text", "memo_id"],
    reaction_type: ["text"],
    created_ts: ["number"],
  });
  return [...found].flatMap(({ creator_id, content_id, reaction_type, created_ts }) => {
    const note = idOf(content_id.replace("memos/", ""));
    return note
      ? { userId: creator_id, note, type: REACTIONS.get(reaction_type) ?? reaction_type, createTime: created_ts }
      : [];
  });
}

/** Each part that Satchel would refuse is left out by itself, and named. */
export function accountOf(digest: Digest, database: MemosDatabase, user: MemosUser, reactions: Reaction[]) {
  const refused: Message[] = [];
  function isStorable(values: object, refusal: Message): boolean {
    const { success } = ManifestAccount.safeParse(values);
    if (!success) refused.push(refusal);
    return success;
  }

  const profileFields = Object.entries({
    displayName: user.nickname,
    email: user.email,
    description: user.description,
    avatarUrl: user.avatar_url,
  });
  const profile = Object.fromEntries(
    profileFields.filter(([field, value]) =>
      isStorable(
        { profile: { [field]: value } },
        message("memos.profile-not-stored", "The profile's {field} is not one that Satchel can store.", { field }),
      ),
    ),
  );
  const views = viewsOf(database, user)
    .map(({ id, title, filter }) => {
      const isUsableId = ID_PATTERN.test(id) && id.length > 8;
      return { id: isUsableId ? id : digest("view", title, filter), title, filter };
    })
    .filter((view) =>
      isStorable(
        { views: [view] },
        message("memos.shortcut-not-stored", "The shortcut “{title}” is not one that Satchel can store.", {
          title: view.title,
        }),
      ),
    );
  const ownReactions = reactions
    .map(({ note, type, createTime }) => ({ note, type, createTime: new Date(createTime * 1000).toJSON() }))
    .filter((reaction) =>
      isStorable(
        { reactions: [reaction] },
        message("memos.reaction-not-stored", "The reaction “{type}” is not one that Satchel can store.", {
          type: reaction.type,
        }),
      ),
    );
  return { values: ManifestAccount.parse({ profile, views, reactions: ownReactions }), refused };
}
