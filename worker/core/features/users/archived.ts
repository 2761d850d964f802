import { ProfileInput } from "../../../contract/users.ts";
import { archived } from "../../kernel/entities/archived.ts";
import { PROFILE_FIELDS, pictureOf, profileOf, writeProfile } from "../../model/users/profile.ts";
import { userById } from "../../model/users/users.ts";

export const archivedProfile = archived({
  field: "profile",
  version: 2,
  schema: ProfileInput,
  export(sql, userId) {
    return profileOf(sql, userById(sql, userId));
  },
  import({ transaction, userId, remember }, profile) {
    const user = userById(transaction.sql, userId);
    const before = profileOf(transaction.sql, user);
    const after = { ...before };
    for (const field of PROFILE_FIELDS) {
      const value = profile[field];
      if (before[field] || !value) continue;
      if (field !== "avatarUrl" || pictureOf(value)) after[field] = value;
    }
    if (PROFILE_FIELDS.every((field) => after[field] === before[field])) return;
    writeProfile(transaction, user, after);
    remember(user.uid, before);
  },
  undo(transaction, { userId, before }) {
    if (before) writeProfile(transaction, userById(transaction.sql, userId), before);
  },
});
