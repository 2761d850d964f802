import type { Transaction } from "../../kernel/store/store.ts";
import { readLink } from "../replica/link.ts";

/*
 * The style of a tag that only protected notes have becomes a protected search. To another replica, the style's removal looks like
 * any other, and is no reason to give up its snapshots. So the id of the search says where it came from.
 */

const ID_START = "style-";

export const newIdForStyle = ({ newId }: Transaction) => ID_START + newId();

/** Whether sync brings a note that takes the place of a style which this replica may hold unencrypted. */
export function replacesKnownStyle({ sql, origin }: Transaction, uid: string): boolean {
  if (!origin.isSync || !uid.startsWith(ID_START)) return false;
  // A device that is being linked has never had the style.
  const link = readLink(sql);
  return !link || !!link.successTime;
}
