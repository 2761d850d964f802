import "./history.css";
import { useInfiniteQuery } from "@tanstack/preact-query";
import { History } from "lucide-preact";
import { useState } from "preact/hooks";
import { readScene, wordsOf } from "../../../worker/contract/drawing/scene.ts";
import { asMarkdown } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Revision, RevisionPage } from "../../../worker/contract/revisions.ts";
import { call } from "../../api/client.ts";
import { NOTE_KEY, patchNote, useNote } from "../../api/notes.ts";
import { isDamaged } from "../../api/vault.ts";
import { Button } from "../../ui/Button.tsx";
import { copyText } from "../../ui/clipboard.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { closeDialog } from "../../ui/dialogs.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { plural, t } from "../../ui/i18n.ts";
import { actWithUndo, showError, showToast } from "../../ui/toasts.ts";
import { Picture } from "../drawing/Picture.tsx";
import { Markdown } from "../markdown/Markdown.tsx";
import { VisualBody } from "../note-types/VisualBody.tsx";
import { LoadError } from "../shell/LoadError.tsx";
import { Diff } from "./Diff.tsx";

const PAGE_SIZE = 15;

const wholeText = ({ title, content }: Pick<Note, "title" | "content">) => (title ? `${title}\n\n${content}` : content);

/** A revision has no type, and the note's may have changed since. */
const sceneIn = (content: string) => (content.trim() ? readScene(content) : undefined);
const readable = (version: Pick<Note, "title" | "content">) =>
  wholeText({ ...version, content: wordsOf(version.content) });

function sizeOf({ content }: Revision): string {
  const scene = sceneIn(content);
  return scene
    ? plural(scene.elements.length, "{count} element", "{count} elements")
    : plural(content.length, "{count} character", "{count} characters");
}

export function HistoryDialog({ name }: { name: string }) {
  const { data, error } = useNote(name);
  // A damaged note has no text of its own to compare with, or to go back to.
  const note = isDamaged(error) ? undefined : data;
  const history = useInfiniteQuery({
    queryKey: [NOTE_KEY, name, "revisions"],
    queryFn: ({ pageParam }) =>
      call<RevisionPage>("GET", `${name}/revisions`, { params: { pageSize: PAGE_SIZE, pageToken: pageParam } }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
    gcTime: 0,
  });
  const revisions = history.data?.pages.flatMap((page) => page.revisions) ?? [];
  const [chosen, choose] = useState<string>();
  const shown = revisions.find((revision) => revision.name === chosen) ?? revisions[0];

  return (
    <Dialog title={t("History")} wide>
      {history.error && <LoadError error={history.error} retry={history.refetch} />}
      {history.isSuccess && !shown && (
        <EmptyState icon={History} title={t("No earlier versions")}>
          <p>{t("When you edit this note, the text that you began with is kept here.")}</p>
        </EmptyState>
      )}
      {(note || isDamaged(error)) && shown && (
        <div class="history">
          <nav aria-label={t("Versions")}>
            {revisions.map((revision) => (
              <button
                key={revision.name}
                type="button"
                aria-current={revision === shown}
                onClick={() => choose(revision.name)}
              >
                {formatMoment(new Date(revision.createTime))} <span class="hint">{sizeOf(revision)}</span>
              </button>
            ))}
            {history.hasNextPage && (
              <Button variant="quiet" onClick={() => history.fetchNextPage()}>
                {t("Older")}
              </Button>
            )}
          </nav>
          <Version note={note} revision={shown} />
        </div>
      )}
    </Dialog>
  );
}

function Version({ note, revision }: { note?: Note; revision: Revision }) {
  const isDrawing = !!sceneIn(revision.content);
  const map = note?.type === "RELATION_MAP" && { ...note, content: revision.content };
  const [asDiff, setAsDiff] = useState(!!note && !isDrawing && !map);

  function restore(): void {
    closeDialog();
    const [message, act] = [t("Version restored"), () => call("POST", `${revision.name}:restore`)];
    if (note) actWithUndo(message, act, () => patchNote(note.name, { title: note.title, content: note.content }));
    else act().then(() => showToast({ message }), showError);
  }

  return (
    <div class="stack">
      <div class="row">
        <Button aria-pressed={asDiff} disabled={!note} onClick={() => setAsDiff(true)}>
          {t("Changes since")}
        </Button>
        <Button aria-pressed={!asDiff} onClick={() => setAsDiff(false)}>
          {t("As it was")}
        </Button>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which a keyboard can do only with the focus */}
      <div class="history-text" tabIndex={0}>
        {asDiff && note ? (
          <Diff before={readable(revision)} after={readable(note)} />
        ) : isDrawing ? (
          <Picture key={revision.name} content={revision.content} />
        ) : map ? (
          <div key={revision.name} inert>
            <VisualBody note={map} />
          </div>
        ) : (
          <Markdown
            content={wholeText({
              ...revision,
              content:
                note && note.type !== "DRAWING" ? asMarkdown({ ...note, content: revision.content }) : revision.content,
            })}
          />
        )}
      </div>
      <div class="dialog-actions">
        <Button onClick={() => copyText(wordsOf(revision.content))}>{t("Copy text")}</Button>
        <Button variant="primary" onClick={restore}>
          {t("Restore this version")}
        </Button>
      </div>
    </div>
  );
}
