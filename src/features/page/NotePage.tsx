import "./page.css";
import { FileQuestion, Lock } from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { isApiError } from "../../api/client.ts";
import { signedOut } from "../../api/host.ts";
import { useNote } from "../../api/notes.ts";
import { can, isMine } from "../../api/session.ts";
import { useMembers } from "../../api/tree.ts";
import { isDamaged } from "../../api/vault.ts";
import { t } from "../../locales/i18n.ts";
import { scrollToHeading } from "../../notes/links/sections.ts";
import { labelOf } from "../../notes/model/label.ts";
import type { NoteProps, PagePart } from "../../notes/registries.ts";
import { pageParts } from "../../notes/registries.ts";
import { editingNotes } from "../../notes/state/card-state.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { noteHref } from "../../ui/href.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { lazy } from "../../ui/lazy.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { drawParts } from "../../ui/registry.tsx";
import { navigate, route } from "../../ui/router.ts";
import { isRevisit, useScrollMemory } from "../../ui/use-scroll-memory.ts";
import { showsPanel } from "../panel/panel-state.ts";
import { PageCard } from "./PageCard.tsx";

const LockedCard = lazy(async () => (await import("../vault/LockedPage.tsx")).LockedCard);
const DamagedPage = lazy(async () => (await import("../vault/LockedPage.tsx")).DamagedPage);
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
  useEffect(() => {
    if (stored?.attributes.length) refetch();
  }, []);
  useEffect(() => {
    if (note && heading && !isRevisit()) scrollToHeading(heading);
  }, [!note, heading]);

  useEffect(() => {
    if (stored?.parent) navigate(noteHref(stored.parent), { replace: true });
  }, [stored?.parent]);

  if (!note || note.parent) {
    return (
      <Page title={t("Note")} back>
        {failure && <Unavailable name={name} error={failure} retry={refetch} />}
      </Page>
    );
  }

  return isMine(note) ? <OwnNote note={note} /> : <OthersNote note={note} />;
}

function OwnNote({ note }: NoteProps) {
  const isFiled = note.placements.length > 0;
  // The browser writes a page's title to its history on the disk.
  const documentTitle = note.protected && !note.locked ? t("Protected note") : labelOf(note);
  const bar = (
    <>
      {!isFiled && <span class="grow" />}
      {drawPartsAt("bar", note)}
    </>
  );
  return (
    <div class={showsPanel({ note }) ? "note-page with-panel" : "note-page"}>
      <Page title={t("Note")} hideTitle={isFiled} documentTitle={documentTitle} back bar={bar}>
        {drawPartsAt("above", note)}
        {note.locked ? <LockedCard note={note} /> : <PageCard note={note} />}
        {drawPartsAt("below", note)}
      </Page>
    </div>
  );
}

function drawPartsAt(place: PagePart["place"], note: Note) {
  const entries = () => pageParts.entries().filter((part) => part.place === place);
  return drawParts({ entries }, { note });
}

function Unavailable({ name, error, retry }: { name: string; error: Error; retry(): unknown }) {
  if (isApiError(error, "notFound")) {
    return (
      <EmptyState icon={FileQuestion} title={t("This note is not here")}>
        <p>
          {can("DEVICE_STORAGE")
            ? t("It may have been deleted, or written in another browser.")
            : t("It may have been deleted.")}
        </p>
        {!signedOut.value && <a href="#/trash">{t("Look in the trash")}</a>}
      </EmptyState>
    );
  }
  if (isDamaged(error)) return <DamagedPage name={name} />;
  if (isApiError(error, "forbidden") || isApiError(error, "unauthenticated")) {
    return (
      <EmptyState icon={Lock} title={t("This note is not shared with you")}>
        <p>{signedOut.value ? t("Sign in, if you have an account here.") : t("Ask its author to share it.")}</p>
      </EmptyState>
    );
  }
  return <LoadError error={error} retry={retry} />;
}
