import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { type Kind, kind } from "../../kernel/entities/kind.ts";
import type { State } from "../../kernel/entities/record.ts";
import { findUserByUid } from "./users.ts";

interface Authored<Fields extends State> extends Omit<Kind<Fields>, "owner" | "check"> {
  protocol: number;
  /** Runs once the sender is known to be the author. */
  check?: Kind<Fields>["check"];
}

/**
 * The kind of an entity that has a random id, and belongs to the user whose wire id is its `author`. Only that user can read or
 * change it. It needs `protocol`, `schema`, `read`, `write` and `erase`.
 */
export function authoredKind<Fields extends State & { author: string }>(definition: Authored<Fields>): Kind {
  const { read, write, erase, check } = definition;
  return kind<Fields>({
    rename(transaction, id, newId) {
      const state = read(transaction.sql, id);
      if (!state) return;
      erase(transaction, id, "dropped");
      write(transaction, newId, state, {});
    },
    ...definition,
    owner(sql, id) {
      const state = read(sql, id);
      return state && findUserByUid(sql, state.author)?.id;
    },
    check(transaction, sender, id, state, before) {
      if (state.author !== sender.uid)
        throw new ApiError("forbidden", message("access.other-user", "This belongs to another user."));
      return check ? check(transaction, sender, id, state, before) : state;
    },
  });
}
