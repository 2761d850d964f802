import type { Note } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";
import { showError } from "../../ui/toasts.ts";
import { openToWrite } from "../page/open-page.ts";

export const journalHref = (date: string) => `#/journal/${date}`;

/** Makes it if it is not there. */
export const getJournalNote = (date: string) => call<Note>("POST", `journal/${date}`);

export const writeJournal = (date: string) =>
  getJournalNote(date).then(({ name }) => openToWrite(name, journalHref(date)), showError);
