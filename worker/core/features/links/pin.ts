import { applyChanges } from "../../../contract/diff.ts";
import { noteName } from "../../../contract/ids.ts";
import { MAX_FILTER_LENGTH } from "../../../contract/limits.ts";
import { isIdLink } from "../../../contract/markdown/wiki-links.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../../model/attributes/rows.ts";
import { NOTE_COLUMNS, type NoteRow, noteById, readBody } from "../../model/notes/rows.ts";
import { lengthProblem } from "../../model/notes/sizes.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { targetsInFilter, targetsInSearch } from "../views/named-notes.ts";
import { retargetSearch, retargetTerm } from "../views/retarget.ts";
import { rewriteSearchCalls } from "../views/rewrite-filter.ts";
import { listSavedSearches } from "../views/saved-searches.ts";
import { listViews, type ViewRow, writeView } from "../views/views.ts";
import { addAlias } from "./keep.ts";
import { type Reference, referencesIn, referencesInFilter } from "./references.ts";

/** To pin a reference is to make it lead to one note, whichever note has the name that it used. */

/** A note or a view that uses a name. */
export interface Referrer {
  kind: "note" | "view";
  uid: string;
  isProtected: boolean;
  /** Those with that name. */
  references(): Reference[];
  retarget(transaction: Transaction, references: Reference[], target: string): void;
}

export function referrersOf(sql: Sql, authorId: number, link: string): Referrer[] {
  const searches = listSavedSearches(sql, authorId).filter(({ search }) => targetsInSearch(search).has(link));
  const notes = sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM notes n WHERE +n.author_id = ?2 AND n.id IN (
       SELECT note_id FROM note_links WHERE link = ?1
       UNION SELECT note_id FROM attributes WHERE type = 'RELATION' AND comparable = ?1
       UNION SELECT value FROM json_each(?3))`,
    [link, authorId, JSON.stringify(searches.map(({ noteId }) => noteId))],
  );
  const views = listViews(sql, authorId).filter(({ filter }) => targetsInFilter(filter).has(link));
  return [
    ...notes.map((note) => referringNote(sql, note, link)),
    ...views.map((view) => referringView(view, authorId, link)),
  ];
}

function referringNote(sql: Sql, note: NoteRow, link: string): Referrer {
  return {
    kind: "note",
    uid: note.uid,
    isProtected: !!note.isProtected,
    references() {
      const all = referencesIn({ ...readBody(sql, note.id), attributes: ownAttributes(sql, note.id) });
      return all.filter((reference) => reference.link === link);
    },
    retarget(transaction, references, target) {
      const value = isIdLink(target) ? target : `[[${target}]]`;
      const put = references.flatMap(({ relation }) => (relation ? { ...relation, value } : []));
      changeAttributes(transaction, note, { put });
      if (put.length === references.length) return;

      const { type, content } = readBody(sql, note.id);
      const changes = references.flatMap(({ retarget }) => retarget?.(target) ?? []);
      const pinned =
        type === "SEARCH" ? retargetSearch(content, new Map([[link, target]])) : applyChanges(content, changes);
      if (!lengthProblem(pinned)) rewriteNote(transaction, note.id, pinned);
    },
  };
}

function referringView(view: ViewRow, authorId: number, link: string): Referrer {
  return {
    kind: "view",
    uid: view.uid,
    isProtected: false,
    references: () => referencesInFilter(view.filter).filter((reference) => reference.link === link),
    retarget(transaction, _references, target) {
      const filter = rewriteSearchCalls(view.filter, retargetTerm(link, target));
      if (filter.length <= MAX_FILTER_LENGTH) writeView(transaction, authorId, { ...view, filter });
    },
  };
}

/** Some of a referrer's references. */
export interface Selection {
  referrer: Referrer;
  references: Reference[];
}

const isInPlainText = ({ referrer, references }: Selection) => !referrer.isProtected && references.length > 0;

const ALIAS_LENGTH = 10;

/** Plain text gets a random alias of a protected note. Its id, next to the link's words, would tell that note's title. */
export function pin(transaction: Transaction, selections: Selection[], targetId: number): void {
  const target = noteById(transaction.sql, targetId);
  const id = noteName(target.uid);
  let plainName = id;
  if (target.isProtected && selections.some(isInPlainText)) {
    plainName = transaction.newId().slice(0, ALIAS_LENGTH);
    addAlias(transaction, target, plainName);
  }
  for (const { referrer, references } of selections) {
    if (references.length > 0) referrer.retarget(transaction, references, referrer.isProtected ? id : plainName);
  }
}
