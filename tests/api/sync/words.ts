import { createDecipheriv } from "node:crypto";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";

const TEXTS = `
  SELECT n.uid, title || ' ' || content || ' ' || front_matter AS text, '' AS envelope, username
    FROM note_bodies JOIN notes n ON n.id = note_id JOIN users u ON u.id = author_id
  UNION ALL SELECT n.uid, iif(version LIKE '{%', version, ''), iif(version LIKE '{%', '', version), username
    FROM (SELECT note_id, envelope AS version FROM note_envelopes UNION ALL SELECT note_id, edit FROM unmerged_edits)
    JOIN notes n ON n.id = note_id JOIN users u ON u.id = author_id`;

/** Keeps track of the marked words that were typed and deleted. A place is a word and the id of a note that has it. */
export function createWordWatch() {
  const [keys, excused, standing] = [new Map(), new Set(), new Map()];

  /** Counter mode alone reads it, whatever id it is bound to. */
  function decrypted(envelope) {
    const [, keyId, text] = envelope.split(".");
    const bytes = Buffer.from(text, "base64");
    return createDecipheriv("aes-256-gcm", keys.get(keyId), bytes.subarray(0, 12))
      .update(bytes.subarray(12, -16))
      .toString();
  }

  const placesIn = ({ sql }, username) =>
    sql
      .all(`SELECT * FROM (${TEXTS}) WHERE username = coalesce(?, username)`, [username ?? null])
      .flatMap(({ uid, text, envelope }) =>
        ((envelope ? decrypted(envelope) : text).match(/w\d+x/g) ?? []).map((word) => [word, uid]),
      );
  const wordsOf = (places) => new Set(places.map(([word]) => word));

  /** An overlap puts a word into its note twice, and two people may each delete one of the two. */
  const copies = new Map();
  function excuseDeletedCopies(before, after) {
    const countsOf = (places) =>
      places.map(String).reduce((counts, place) => counts.set(place, (counts.get(place) ?? 0) + 1), new Map());
    const left = countsOf(after);
    for (const [place, had] of countsOf(before)) {
      const has = left.get(place) ?? 0;
      if (had < 2 || has >= had) continue;
      const { most = 0, deleted = 0 } = copies.get(place) ?? {};
      copies.set(place, { most: Math.max(most, had), deleted: deleted + had - has });
      if (deleted + had - has >= Math.max(most, had)) excused.add(place.split(",")[0]);
    }
  }

  return {
    placesIn,
    learnKeys({ app }) {
      const vault = vaultOf(app.services);
      // Locking zeroes the bytes that the vault has.
      for (const [id, key] of vault.unlockedFor(vault.handover().userId).keys.byId) keys.set(id, key.slice());
    },
    /** A word that was duplicated with its note is deleted once each copy is, on whichever replicas. */
    noteEdit(before, after) {
      const [had, has, left] = [new Set(before.map(String)), new Set(after.map(String)), wordsOf(after)];
      for (const place of after) {
        const [word, uid] = place;
        if (!had.has(String(place))) standing.set(word, (standing.get(word) ?? new Set()).add(uid));
      }
      excuseDeletedCopies(before, after);
      for (const place of before) {
        const [word, uid] = place;
        if (!has.has(String(place))) standing.get(word)?.delete(uid);
        if (!left.has(word)) excused.add(word);
      }
    },
    excuseAllBut(lists) {
      const held = new Set(lists.flat().map(String));
      const words = wordsOf(lists.flat());
      for (const [word, uids] of standing) {
        if (!words.has(word)) excused.add(word);
        else if ([...uids].some((uid) => held.has(`${word},${uid}`))) {
          for (const uid of uids) if (!held.has(`${word},${uid}`)) uids.delete(uid);
        }
      }
    },
    lostFrom(replica) {
      const kept = wordsOf(placesIn(replica));
      return [...standing]
        .filter(([word, uids]) => uids.size > 0 && !excused.has(word) && !kept.has(word))
        .map(([word]) => word);
    },
  };
}
