import { useInfiniteQuery } from "@tanstack/preact-query";
import { Copy } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { asTarget } from "../../../worker/contract/markdown/wiki-links.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { call } from "../../api/client.ts";
import { resolveTargets } from "../../api/links.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { useAbout } from "../../api/tree.ts";
import { formatNumber, t } from "../../locales/i18n.ts";
import type { NoteProps, Panel } from "../../notes/registries.ts";
import { describeType } from "../../notes/types/note-types.ts";
import { Button } from "../../ui/Button.tsx";
import { copyText } from "../../ui/clipboard.ts";
import { formatMoment } from "../../ui/dates.ts";
import { LoadMore } from "../../ui/LoadMore.tsx";
import { lazy } from "../../ui/lazy.tsx";
import { showError } from "../../ui/toasts.ts";
import "../../notes/links/link-up.ts";
import { textOf } from "../../../worker/contract/text-of.ts";
import { NoteLink } from "../../notes/links/NoteLink.tsx";
import { headingsOf, scrollToHeading } from "../../notes/links/sections.ts";
import { labelOf } from "../../notes/model/label.ts";
import { editingNotes } from "../../notes/state/card-state.ts";
import { formatBytes } from "../../ui/formats.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { revealNote } from "./panel-state.ts";

const NoteMap = lazy(async () => (await import("./NoteMap.tsx")).NoteMap);

const MAX_HEADINGS = 200;
/** Chinese and Japanese count by the character. */
const WORD = /[\u3040-\u9fff]|[\p{L}\p{N}][^\s\u3040-\u9fff]*/gu;
const MAX_COUNTED_LENGTH = 300_000;

export const panels = (): Panel[] => [
  { order: 10, id: "outline", title: t("Outline"), draw: (note) => <Outline note={note} /> },
  { order: 20, id: "backlinks", title: t("Backlinks"), draw: (note) => <Backlinks note={note} /> },
  { order: 40, id: "map", title: t("Map|of-notes"), draw: (note) => <NoteMap note={note} /> },
  { order: 50, id: "similar", title: t("Similar notes"), draw: (note) => <SimilarNotes note={note} /> },
  { order: 70, id: "info", title: t("Note info"), draw: (note) => <NoteInfo note={note} /> },
];

function Outline({ note }: NoteProps) {
  const headings = useMemo(() => headingsOf(note).slice(0, MAX_HEADINGS), [note.content, note.type]);
  const top = Math.min(...headings.map(({ depth }) => depth));
  async function goTo(text: string, index: number): Promise<void> {
    revealNote();
    editingNotes.toggle(note.name, false);
    await pause();
    scrollToHeading(text, headings.slice(0, index).filter((earlier) => earlier.text === text).length);
  }
  if (headings.length === 0) return <p class="hint">{t("Headings in the note will be listed here.")}</p>;
  return (
    <ul>
      {headings.map(({ depth, text }, index) => (
        <li key={index} style={{ paddingInlineStart: `${12 * (depth - top)}px` }}>
          <button type="button" class="outline-item clip" dir="auto" onClick={() => goTo(text, index)}>
            {text || "…"}
          </button>
        </li>
      ))}
    </ul>
  );
}

function Backlinks({ note: { name } }: NoteProps) {
  const query = useInfiniteQuery({
    queryKey: [SUMMARY_KEY, "backlinks", name],
    queryFn: ({ pageParam }) =>
      call("GET memos/{id}/backlinks", { name, query: { pageSize: 15, pageToken: pageParam } }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
  });
  const backlinks = query.data?.pages.flatMap((page) => page.backlinks);
  if (query.error) return <LoadError error={query.error} retry={query.refetch} />;
  if (backlinks?.length === 0)
    return <p class="hint">{t("No note links here yet. Type [[ in a note to make a link.")}</p>;
  return (
    <>
      <ul class="panel-links">
        {backlinks?.map((link) => (
          <li key={link.name}>
            <NoteLink note={link} />
            {link.context !== link.label && (
              <p class="hint" dir="auto">
                {link.context || `~${link.key}`}
              </p>
            )}
          </li>
        ))}
      </ul>
      <LoadMore query={query} />
    </>
  );
}

function SimilarNotes({ note: { name } }: NoteProps) {
  const { data, error, refetch } = useAbout("GET memos/{id}/similar", { name });
  if (error) return <LoadError error={error} retry={refetch} />;
  if (data?.notes.length === 0)
    return <p class="hint">{t("Notes that share unusual words with this one will be listed here.")}</p>;
  return (
    <ul class="panel-links">
      {data?.notes.map((note) => (
        <li key={note.name}>
          <NoteLink note={note} />
        </li>
      ))}
    </ul>
  );
}

function NoteInfo({ note }: NoteProps) {
  const { name, content, attachments, placements } = note;
  const text = textOf(note);
  const facts = {
    [t("Type")]: describeType(note.type).label,
    [t("Created")]: formatMoment(new Date(note.createTime)),
    [t("Edited")]: formatMoment(new Date(note.updateTime)),
    [t("Words")]: text.length <= MAX_COUNTED_LENGTH && formatNumber(text.match(WORD)?.length ?? 0),
    [t("Size")]: formatBytes(attachments.reduce((sum, { size }) => sum + Number(size), new Blob([content]).size)),
    [t("Places in the tree")]: formatNumber(placements.length),
    [t("Imported from")]: note.sourcePath,
  };
  async function copyLink(): Promise<void> {
    // Wherever it is pasted, it must not give the title away.
    if (note.protected) {
      await copyText(`[[${name}]]`);
      return;
    }
    const title = asTarget(labelOf(note));
    const [found] = await resolveTargets([title]);
    await copyText(`[[${found === name ? "" : `${name}|`}${title}]]`);
  }
  return (
    <>
      <dl>
        {Object.entries(facts).flatMap(([term, value]) =>
          value ? [<dt key={term}>{term}</dt>, <dd key={`${term}:`}>{value}</dd>] : [],
        )}
      </dl>
      <Button variant="quiet" icon={Copy} onClick={() => copyLink().catch(showError)}>
        {t("Copy a link to it")}
      </Button>
    </>
  );
}
