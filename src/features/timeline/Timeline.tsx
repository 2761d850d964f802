import { Archive, Feather, SearchX, Trash2 } from "lucide-preact";
import { TRASH_DAYS } from "../../../worker/contract/limits.ts";
import type { NoteState } from "../../../worker/contract/notes.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { t } from "../../ui/i18n.ts";
import { href, route } from "../../ui/router.ts";
import { Composer } from "../editor/Composer.tsx";
import { SearchBox } from "../search/SearchBox.tsx";
import { Page } from "../shell/Page.tsx";
import { NoteList } from "./NoteList.tsx";

/** The timeline, the archive or the trash, narrowed by the search in the address. */
export function Timeline({ state }: { state: NoteState }) {
  const q = route.value.params.get("q")?.trim() ?? "";
  const isHome = state === "NORMAL";
  const title = { NORMAL: t("Notes"), ARCHIVED: t("Archive"), DELETED: t("Trash") }[state];
  const placeholder = { NORMAL: t("Search"), ARCHIVED: t("Search the archive"), DELETED: t("Search the trash") }[state];
  return (
    <Page title={title} documentTitle={q} hideTitle={isHome} bar={<SearchBox placeholder={placeholder} />}>
      {isHome && !q && <Composer />}
      {state === "DELETED" && (
        <p class="hint">{t("Notes are erased {days} days after they come here.", { days: TRASH_DAYS })}</p>
      )}
      <NoteList
        params={{ q, state, orderBy: isHome ? "pinned,create_time" : "create_time" }}
        empty={q ? <NoMatch q={q} state={state} /> : <NoNotes state={state} />}
      />
    </Page>
  );
}

function NoMatch({ q, state }: { q: string; state: NoteState }) {
  return (
    <EmptyState icon={SearchX} title={t("No note matches")}>
      <p>
        {t("Try fewer words, or part of a word. Put a “phrase” in quotes, and a minus before a -word to leave out.")}
      </p>
      {state === "NORMAL" && <a href={href("/archive", { q })}>{t("Search the archive")}</a>}
    </EmptyState>
  );
}

function NoNotes({ state }: { state: NoteState }) {
  switch (state) {
    case "NORMAL":
      return (
        <EmptyState icon={Feather} title={t("Write your first note")}>
          <p>{t("Type in the box above and press Save. Markdown works, and a #tag files the note for you.")}</p>
          <p>{t("Notes stay on this device, and need no network.")}</p>
        </EmptyState>
      );
    case "ARCHIVED":
      return (
        <EmptyState icon={Archive} title={t("The archive is empty")}>
          <p>{t("Choose Archive in a note’s menu to keep it here, out of the timeline.")}</p>
        </EmptyState>
      );
    case "DELETED":
      return (
        <EmptyState icon={Trash2} title={t("The trash is empty")}>
          <p>{t("If you delete a note by mistake, come here to restore it.")}</p>
        </EmptyState>
      );
  }
}
