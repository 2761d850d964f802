import { ApiError } from "../../../../contract/errors.ts";
import { randomId } from "../../../../contract/ids.ts";
import { slices } from "../../../../contract/slices.ts";
import { TOKEN_PREFIX } from "../../../features/auth/admit.ts";
import type { FileStore } from "../../../kernel/platform/platform.ts";
import { writeMeta } from "../../../kernel/sql/meta.ts";
import type { Stores } from "../../../kernel/stores.ts";
import { readCredential, readLink, updateLink } from "../../../model/replica/link.ts";
import { Enrolled } from "../protocol.ts";
import type { Round } from "./round.ts";

/**
 * A device's credential lies in a file of its own, so that no download or snapshot of the database has it. The database holds only
 * its id, which keeps the credential of one link from being used for another.
 */

const FILE = "00.credential";

export const linkRevoked = () =>
  new ApiError(
    "precondition",
    "The server no longer knows this device. Sign in again in Settings → Sync: nothing here is lost.",
    "LINK_REVOKED",
  );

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
const isCredentialItself = (id: string) => id.startsWith(TOKEN_PREFIX);

/** Takes such a credential out of the database. Downloads and snapshots still have it, so the server is asked to replace it. */
export async function retireExposedCredential(
  { platform: { sql }, store }: Pick<Stores, "platform" | "store">,
  credentials: Credentials,
  open: () => Round | undefined,
): Promise<void> {
  async function adopt(token: string, isCredentialExposed: boolean): Promise<void> {
    const id = await credentials.keep(token);
    store.write(() => {
      writeMeta(sql, "linkCredential", id);
      updateLink(sql, { isCredentialExposed });
    });
  }

  const stored = readCredential(sql) ?? "";
  if (isCredentialItself(stored) && open()) await adopt(stored, true);
  const round = readLink(sql)?.isCredentialExposed && open();
  if (!round) return;
  const enrolment = { device: round.device, displayName: round.link().deviceName ?? "A device" };
  const { token } = await round.remote.ask("sync/devices", Enrolled, enrolment);
  await adopt(token, false);
}
