import { call } from "../../api/client.ts";
import { openToWrite, typingAhead } from "../../notes/state/open-page.ts";

export const journalHref = (date: string) => `#/journal/${date}`;

/** Makes it if it is not there. */
export const getJournalNote = (date: string) => call("POST journal/{date}", { name: `journal/${date}` });

export const writeJournal = (date: string) =>
  typingAhead(async () => openToWrite((await getJournalNote(date)).name, journalHref(date)));
