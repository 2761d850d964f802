import type { Note } from "../../../worker/contract/notes.ts";
import { useMembers, usePaths } from "../../api/tree.ts";
import { t } from "../../locales/i18n.ts";
import { NoteCard } from "../../notes/card/NoteCard.tsx";
import { labelOf } from "../../notes/model/label.ts";
import { noteHref } from "../../ui/href.ts";
import { LoadMore } from "../../ui/LoadMore.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { Comments } from "./Comments.tsx";

/** The page of a note that someone else wrote: to read, and to answer. */
export function OthersNote({ note }: { note: Note }) {
  const { query, notes: children } = useMembers({ parent: note.name });
  const parent = usePaths(note.name)?.[0]?.ancestors.at(-1);
  const bar = parent && (
    <a class="clip hint" href={noteHref(parent.name)}>
      {t("In {note}", { note: parent.label })}
    </a>
  );
  return (
    <Page title={t("Note")} documentTitle={labelOf(note)} back bar={bar}>
      <NoteCard note={note} whole />
      {children.length > 0 && (
        <section class="others-children stack">
          <h2>{t("Notes below")}</h2>
          <div class="card">
            {children.map((child) => (
              <a key={child.name} class="sidebar-link" href={noteHref(child.name)}>
                <bdi class="clip">{labelOf(child)}</bdi>
              </a>
            ))}
          </div>
          <LoadMore query={query} />
        </section>
      )}
      <Comments note={note} />
    </Page>
  );
}
