import type { Note } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";
import { openToWrite, typingAhead } from "../../notes/state/open-page.ts";

export const journalHref = (date: string) => `#/journal/${date}`;

/** Makes it if it is not there. */
export const getJournalNote = (date: string) => call<Note>("POST", `journal/${date}`);

export const writeJournal = (date: string) =>
  typingAhead(async () => openToWrite((await getJournalNote(date)).name, journalHref(date)));
