import { z } from "zod";
import { idOf } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { archived } from "../../kernel/entities/archived.ts";
import { keysOf, MAX_KEYS, retireKeyIfUnused, StoredKey, writeKey } from "../../model/content/key-rows.ts";
import { userById } from "../../model/users/users.ts";

export const archivedVaultKeys = archived({
  field: "vaultKeys",
  version: 3,
  schema: z.array(StoredKey).max(MAX_KEYS),
  opensProtectedNotes: true,
  export(sql, userId) {
    const keys = keysOf(sql, userId);
    return keys.length > 0 ? keys : undefined;
  },
  import({ transaction, userId, skip, remember }, keys) {
    for (const key of keys) {
      const here = keysOf(transaction.sql, userId);
      // A key that is here keeps the passphrase that it has here.
      if (here.some(({ id }) => id === key.id)) continue;
      if (here.length >= MAX_KEYS) {
        skip(
          message(
            "archive.too-many-keys",
            "Its protected notes stay locked: an account may have {limit} keys at most.",
            { limit: MAX_KEYS },
          ),
        );
        continue;
      }
      writeKey(transaction, userId, key);
      remember(`${userById(transaction.sql, userId).uid}/${key.id}`);
    }
  },
  undo(transaction, { userId, id }) {
    retireKeyIfUnused(transaction, userId, idOf(id));
  },
  // A key that was only wrapped anew, as for another passphrase, is no work of the person to keep.
  isAlwaysUndone: true,
});
