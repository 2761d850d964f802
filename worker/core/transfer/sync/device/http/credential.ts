import { randomId } from "../../../../../contract/ids.ts";
import { slices } from "../../../../../contract/slices.ts";
import { TOKEN_PREFIX } from "../../../../features/auth/admit.ts";
import type { FileStore } from "../../../../kernel/platform/platform.ts";
import { linkRevoked } from "../carrier.ts";

/**
 * A device's credential lies in a file of its own, so that no download or snapshot of the database has it. The database holds only
 * its id, which keeps the credential of one link from being used for another.
 */

const FILE = "00.credential";

export type Credentials = ReturnType<typeof createCredentials>;

export function createCredentials(files: FileStore) {
  let known: { id?: string; token?: string } = {};
  return {
    /** @throws ApiError if its file is gone. */
    async read(id: string): Promise<string> {
      if (isCredentialItself(id)) return id;
      if (known.id !== id) {
        const text = (await (await files.read(FILE))?.text()) ?? "";
        const [storedId, token] = text.split(" ");
        known = { id: storedId, token };
      }
      if (known.id !== id || !known.token) throw linkRevoked();
      return known.token;
    },
    /** Gives the id to store in the database. */
    async keep(token: string): Promise<string> {
      const id = randomId();
      await files.write(FILE, slices(new Blob([`${id} ${token}`])));
      known = { id, token };
      return id;
    },
    async erase(): Promise<void> {
      known = {};
      await files.remove(FILE);
    },
  };
}

/** Up to format 13, the database had the credential where its id is. */
export const isCredentialItself = (id: string) => id.startsWith(TOKEN_PREFIX);
