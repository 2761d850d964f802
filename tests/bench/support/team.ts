import { randomId } from "../../../worker/contract/ids.ts";
import { createPasswords, setPassword } from "../../../worker/core/features/auth/passwords.ts";
import { insertUser } from "../../../worker/core/model/users/users.ts";
import { createNote } from "../../../worker/core/model/write/notes.ts";
import { PASSWORD } from "../../api/support/client.ts";
import { seededRandom } from "../../api/support/random.ts";

export const USERNAMES = Array.from({ length: 50 }, (_, index) => `user${index}`);

/** Deals the notes out among the users: 5% public, 15% for members, the rest private. */
export async function createTeam() {
  const [random, hash, users] = [seededRandom(5), await createPasswords().hash(PASSWORD), []];
  return (transaction, _owner, note) => {
    if (users.length === 0) {
      users.push(...USERNAMES.map((username) => insertUser(transaction, username, "USER")));
      for (const { id } of users) setPassword(transaction.sql, id, hash);
    }
    const share = random();
    const visibility = (share < 0.05 && "PUBLIC") || (share < 0.2 && "PROTECTED") || "PRIVATE";
    createNote(transaction, users[Math.floor(random() * users.length)], randomId(), { ...note, visibility });
  };
}
