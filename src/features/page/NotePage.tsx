import "./page.css";
// This page loads after every first screen, so embeds in the timeline get the element too.
import "../visual/note-view.tsx";
import { FileQuestion, ListTree, Lock, PanelRight } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { JOURNAL, labelValue } from "../../../worker/contract/attribute-keys.ts";
import { readJournalDate } from "../../../worker/contract/journal.ts";
import { isApiError } from "../../api/client.ts";
import { signedOut } from "../../api/host.ts";
import { useNote } from "../../api/notes.ts";
import { can, hasOthers, isMine } from "../../api/session.ts";
import { useMembers } from "../../api/tree.ts";
import { isDamaged } from "../../api/vault.ts";
import { t } from "../../locales/i18n.ts";
import { scrollToHeading } from "../../notes/links/sections.ts";
import { labelOf } from "../../notes/model/label.ts";
import { editingNotes } from "../../notes/state/card-state.ts";
import { noteTypes } from "../../notes/types/note-types.ts";
import { IconButton } from "../../ui/Button.tsx";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { noteHref } from "../../ui/href.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { lazy } from "../../ui/lazy.tsx";
import { Menu } from "../../ui/Menu.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { navigate, route } from "../../ui/router.ts";
import { isRevisit, useScrollMemory } from "../../ui/use-scroll-memory.ts";
import { JournalBar, JournalTimeline } from "../journal/JournalParts.tsx";
import { panelOpen, togglePanel } from "../panel/panel-state.ts";
import { CodeTools, ScriptButton } from "../scripts/page-parts.tsx";
import { Breadcrumbs, placementShown } from "../tree/Breadcrumbs.tsx";
import { labelCommands, nodeCommands } from "../tree/tree-commands.tsx";
import { PageCard } from "./PageCard.tsx";

const SidePanel = lazy(async () => (await import("../panel/SidePanel.tsx")).SidePanel);
const NoteCollection = lazy(async () => (await import("../collections/NoteCollection.tsx")).NoteCollection);
const LockedCard = lazy(async () => (await import("../vault/LockedPage.tsx")).LockedCard);
const DamagedPage = lazy(async () => (await import("../vault/LockedPage.tsx")).DamagedPage);
const Comments = lazy(async () => (await import("../people/Comments.tsx")).Comments);
const OthersNote = lazy(async () => (await import("../people/OthersNote.tsx")).OthersNote);

export function NotePage({ name }: { name: string }) {
  const { data: stored, error, refetch } = useNote(name);
  const { query, notes: children } = useMembers({ parent: name }, 1);
  // An open editor stays, whatever happens to the note: its next save brings the note back.
  const failure = editingNotes.has(name) ? null : error;
  // Filing a child is no change to its parent, which therefore may not know.
  const note = stored &&
    !failure && { ...stored, hasChildren: query.isSuccess ? children.length > 0 : stored.hasChildren };
  const heading = route.value.params.get("heading");

  useScrollMemory();
  // The notes that its relations name may have changed since it was last shown.
  useEffect(() => void (stored?.attributes.length && refetch()), []);
  useEffect(() => void (note && heading && !isRevisit() && scrollToHeading(heading)), [!note, heading]);

  useEffect(() => void (stored?.parent && navigate(noteHref(stored.parent), { replace: true })), [stored?.parent]);

  if (!note || note.parent) {
    return (
      <Page title={t("Note")} back>
        {isApiError(failure, "notFound") ? (
          <EmptyState icon={FileQuestion} title={t("This note is not here")}>
            <p>
              {can("DEVICE_STORAGE")
                ? t("It may have been deleted, or written in another browser.")
                : t("It may have been deleted.")}
            </p>
            {!signedOut.value && <a href="#/trash">{t("Look in the trash")}</a>}
          </EmptyState>
        ) : isDamaged(failure) ? (
          <DamagedPage name={name} />
        ) : isApiError(failure, "forbidden") || isApiError(failure, "unauthenticated") ? (
          <EmptyState icon={Lock} title={t("This note is not shared with you")}>
            <p>{signedOut.value ? t("Sign in, if you have an account here.") : t("Ask its author to share it.")}</p>
          </EmptyState>
        ) : (
          failure && <LoadError error={failure} retry={refetch} />
        )}
      </Page>
    );
  }

  if (!isMine(note)) return <OthersNote note={note} />;

  const placement = placementShown(note);
  const label = labelValue(note.attributes, JOURNAL) ?? "";
  const date = readJournalDate(label) && label;
  const lists = note.hasChildren || !!noteTypes()[note.type].members || (!!placement && !date && !note.locked);
  const bar = (
    <>
      {placement ? <Breadcrumbs note={note} placement={placement} /> : <span class="grow" />}
      <ScriptButton note={note} />
      <Menu
        label={t("Organise")}
        icon={ListTree}
        items={() => nodeCommands({ note, placement }, labelCommands(note))}
      />
      {!note.locked && (
        <IconButton icon={PanelRight} label={t("Side panel")} aria-pressed={panelOpen.value} onClick={togglePanel} />
      )}
    </>
  );
  const hasPanel = panelOpen.value && !note.locked;
  // The browser writes a page's title to its history on the disk.
  const documentTitle = note.protected && !note.locked ? t("Protected note") : labelOf(note);
  return (
    <div class={hasPanel ? "note-page with-panel" : "note-page"}>
      <Page title={t("Note")} hideTitle={!!placement} documentTitle={documentTitle} back bar={bar}>
        {date && <JournalBar date={date} />}
        {note.locked ? <LockedCard note={note} /> : <PageCard note={note} />}
        <CodeTools note={note} />
        {lists && <NoteCollection note={note} />}
        {((hasOthers() && note.visibility !== "PRIVATE") || note.commentCount > 0) && <Comments note={note} />}
        {date && <JournalTimeline date={date} />}
        {hasPanel && <SidePanel note={note} />}
      </Page>
    </div>
  );
}
