import type { Sql, SqlValue } from "../../kernel/sql/sql.ts";
import { type Keys, makeEnvelope, type Opened, open } from "./envelope.ts";
import { locked } from "./errors.ts";
import type { DecryptingSql, Keyring } from "./keyring.ts";
import { withOverlay } from "./overlay.ts";
import { withTwinReferences } from "./twin-references.ts";

interface Session {
  userId: number;
  keys: Keys;
  isOver(): boolean;
  /** Decrypts a note into the overlay. */
  openNote(noteId: number): void;
}

/** The `Sql` of one unlocking. Once that is over, reading, encrypting and opening throw. */
export function createDecryptingSql(stored: Sql, { userId, keys, isOver, openNote }: Session): DecryptingSql {
  function requireUnlocked(): void {
    if (isOver()) throw locked();
  }

  function openEnvelope(name: string, envelope: string): Opened {
    requireUnlocked();
    const opened = open(keys, name, envelope);
    if (opened.json === undefined || !name.startsWith("memos/")) return opened;
    return { json: withTwinReferences(stored, userId, envelope, opened.json) };
  }

  const keyring: Keyring = {
    stored,
    open: openEnvelope,
    encrypt(name, json, { embeds, previous } = {}) {
      requireUnlocked();
      return makeEnvelope(keys, name, json, embeds, previous);
    },
    openNotes(noteIds) {
      requireUnlocked();
      for (const id of noteIds) openNote(id);
    },
  };

  const unopened = new Set<number>();
  stored.define("need_note", (id) => {
    unopened.add(Number(id));
    return null;
  });
  stored.define("opened", (name, envelope) => openEnvelope(String(name), String(envelope)).json ?? null);

  /** The overlay must not change under a running query. So the notes that one comes upon are decrypted after it, for a second try. */
  function read<Result>(query: () => Result): Result {
    requireUnlocked();
    for (;;) {
      unopened.clear();
      const result = query();
      if (unopened.size === 0) return result;
      keyring.openNotes([...unopened]);
    }
  }

  return {
    ...stored,
    keyring,
    all: <Row>(statement: string, params?: SqlValue[]) => read(() => stored.all<Row>(withOverlay(statement), params)),
    get: <Row>(statement: string, params?: SqlValue[]) => read(() => stored.get<Row>(withOverlay(statement), params)),
  };
}
