import { addReaction, reactionId } from "../../../features/reactions/reactions.ts";
import { writeView } from "../../../features/views/views.ts";
import { PROFILE_FIELDS, pictureOf, profileOf, writeProfile } from "../../../model/users/profile.ts";
import { readSetting, readTagStyles, settingId, writeSetting } from "../../../model/users/user-settings.ts";
import { userById } from "../../../model/users/users.ts";
import type { ImportedAccount } from "../items.ts";
import type { Ledger } from "./ledger.ts";
import { findRespondedTo } from "./notes.ts";

/** Fills in what is not set here. What the person has chosen on this device stays. */
export function writeAccount(ledger: Ledger, account: ImportedAccount): void {
  const { transaction, authorId, remember } = ledger;
  const { sql } = transaction;
  const { profile = {}, settings = {}, views = [], reactions = [] } = account;

  const user = userById(sql, authorId);
  const before = profileOf(sql, user);
  const blanks = PROFILE_FIELDS.filter(
    (field) => !before[field] && profile[field] && (field !== "avatarUrl" || pictureOf(profile[field])),
  );
  if (blanks.length > 0) {
    writeProfile(transaction, user, {
      ...before,
      ...Object.fromEntries(blanks.map((field) => [field, profile[field]])),
    });
    remember("user", user.uid, before);
  }

  const styles = readTagStyles(sql, authorId);
  const hasNewStyles = Object.keys(settings.TAGS?.tags ?? {}).some((tag) => !Object.hasOwn(styles, tag));
  const values = {
    GENERAL: Object.keys(readSetting(sql, authorId, "GENERAL")).length === 0 && settings.GENERAL,
    TAGS: hasNewStyles && { tags: { ...settings.TAGS?.tags, ...styles } },
  };
  for (const key of ["GENERAL", "TAGS"] as const) {
    const [value, old] = [values[key], readSetting(sql, authorId, key)];
    if (!value) continue;
    writeSetting(transaction, authorId, key, value);
    remember("setting", settingId(sql, authorId, key), old);
  }

  for (const { id, ...view } of views) {
    if (sql.get("SELECT 1 FROM views WHERE uid = ?", [id])) continue;
    writeView(transaction, authorId, { ...view, uid: id });
    remember("view", id);
  }

  for (const { note, type, createTime } of reactions) {
    const noteId = findRespondedTo(ledger, note)?.id;
    const added = noteId && addReaction(transaction, { noteId, userId: authorId, type, createTime });
    if (added) remember("reaction", reactionId(added));
  }
}
