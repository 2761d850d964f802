import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { wordsOf } from "../../../worker/contract/drawing/scene.ts";
import { asMarkdown } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Revision, RevisionSummary } from "../../../worker/contract/revisions.ts";
import { call } from "../../api/client.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";
import { IsOwnText } from "../../notes/markdown/TextOf.tsx";
import { Markdown } from "../../notes/text/Markdown.tsx";
import { VisualBody } from "../../notes/types/VisualBody.tsx";
import { Button } from "../../ui/Button.tsx";
import { copyText } from "../../ui/clipboard.ts";
import { closeDialog } from "../../ui/dialogs.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { showError } from "../../ui/toasts.ts";
import { Picture } from "../drawing/Picture.tsx";
import { Diff } from "./Diff.tsx";
import { EraseVersion } from "./EraseVersion.tsx";
import { restoreVersion } from "./restore.ts";

type Text = Pick<Note, "title" | "content">;

const wholeText = ({ title, content }: Text) => (title ? `${title}\n\n${content}` : content);
const readable = ({ title, content }: Text) => wholeText({ title, content: wordsOf(content) });

interface VersionProps {
  noteName: string;
  /** Left out if it is damaged. */
  note?: Note;
  summary: RevisionSummary;
  onErased(): Promise<void>;
}

export function Version({ noteName, note, summary, onErased }: VersionProps) {
  const {
    data: revision,
    error,
    refetch,
  } = useQuery({
    queryKey: [NOTE_KEY, noteName, "revision", summary.name],
    queryFn: () => call("GET memos/{id}/revisions/{revision}", { name: summary.name }),
    gcTime: 0,
  });
  // A revision has no type, and the note's may have changed since.
  const isDrawing = summary.elementCount !== undefined;
  const [asDiff, setAsDiff] = useState(!!note && !isDrawing && note.type !== "RELATION_MAP");

  function restore(): void {
    closeDialog();
    restoreVersion(summary.name, note).catch(showError);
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
      <div class="history-text" tabIndex={0} aria-busy={!revision && !error}>
        {!revision && error && <LoadError error={error} retry={refetch} />}
        {revision &&
          (asDiff && note ? (
            <Diff before={readable(revision)} after={readable(note)} />
          ) : (
            <AsItWas key={revision.name} note={note} revision={revision} isDrawing={isDrawing} />
          ))}
      </div>
      <EraseVersion name={summary.name} onErased={onErased}>
        <Button busy={!revision} onClick={() => revision && copyText(wordsOf(revision.content))}>
          {t("Copy text")}
        </Button>
        <Button variant="primary" onClick={restore}>
          {t("Restore this version")}
        </Button>
      </EraseVersion>
    </div>
  );
}

function AsItWas({ note, revision, isDrawing }: { note?: Note; revision: Revision; isDrawing: boolean }) {
  const { title, content } = revision;
  if (isDrawing) return <Picture content={content} />;
  if (note?.type === "RELATION_MAP") {
    return (
      <div inert>
        <VisualBody note={{ ...note, content }} />
      </div>
    );
  }
  const markdown = note && note.type !== "DRAWING" ? asMarkdown({ ...note, content }) : content;
  // Only its author reads a note's history.
  return (
    <IsOwnText.Provider value={!!note && !note.protected}>
      <Markdown content={wholeText({ title, content: markdown })} />
    </IsOwnText.Provider>
  );
}
