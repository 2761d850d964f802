import { useInfiniteQuery, useQuery } from "@tanstack/preact-query";
import { Copy, History } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { asTarget } from "../../../worker/contract/markdown/wiki-links.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { pause } from "../../../worker/contract/pause.ts";
import type { BacklinkPage, NoteRefList } from "../../../worker/contract/relations.ts";
import { call } from "../../api/client.ts";
import { resolveTargets } from "../../api/links.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { listRevisions } from "../../api/revisions.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { useAbout } from "../../api/tree.ts";
import { formatNumber, t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { copyText } from "../../ui/clipboard.ts";
import { formatMoment } from "../../ui/dates.ts";
import { LoadMore } from "../../ui/LoadMore.tsx";
import { showError } from "../../ui/toasts.ts";
import "../../notes/links/link-up.ts";
import { textOf } from "../../../worker/contract/text-of.ts";
import { openHistory } from "../../notes/actions/open-details.tsx";
import { NoteLink } from "../../notes/links/NoteLink.tsx";
import { headingsOf, scrollToHeading } from "../../notes/links/sections.ts";
import { labelOf } from "../../notes/model/label.ts";
import { editingNotes } from "../../notes/state/card-state.ts";
import { noteTypes } from "../../notes/types/note-types.ts";
import { formatBytes } from "../../ui/formats.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { revealNote } from "./panel-state.ts";

type Props = { note: Note };

const MAX_HEADINGS = 200;
/** Chinese and Japanese count by the character. */
const WORD = /[\u3040-\u9fff]|[\p{L}\p{N}][^\s\u3040-\u9fff]*/gu;
const MAX_COUNTED_LENGTH = 300_000;

export function Outline({ note }: Props) {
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

export function Backlinks({ note: { name } }: Props) {
  const query = useInfiniteQuery({
    queryKey: [SUMMARY_KEY, "backlinks", name],
    queryFn: ({ pageParam }) =>
      call<BacklinkPage>("GET", `${name}/backlinks`, { params: { pageSize: 15, pageToken: pageParam } }),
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

export function SimilarNotes({ note: { name } }: Props) {
  const { data, error, refetch } = useAbout<NoteRefList>(name, "similar");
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

export function RecentVersions({ note }: Props) {
  const { data } = useQuery({
    queryKey: [NOTE_KEY, note.name, "recent revisions"],
    queryFn: () => listRevisions(note.name, { pageSize: 3 }),
  });
  if (data?.revisions.length === 0)
    return <p class="hint">{t("When you edit this note, its earlier text is kept here.")}</p>;
  return (
    <>
      <ul class="panel-links">
        {data?.revisions.map(({ name, createTime, snippet }) => (
          <li key={name}>
            {formatMoment(new Date(createTime))}
            <p class="hint clip" dir="auto">
              {snippet}
            </p>
          </li>
        ))}
      </ul>
      <Button variant="quiet" icon={History} onClick={() => openHistory(note)}>
        {t("Compare and restore")}
      </Button>
    </>
  );
}

export function NoteInfo({ note }: Props) {
  const { name, content, attachments, placements } = note;
  const text = textOf(note);
  const facts = {
    [t("Type")]: noteTypes()[note.type].label,
    [t("Created")]: formatMoment(new Date(note.createTime)),
    [t("Edited")]: formatMoment(new Date(note.updateTime)),
    [t("Words")]: text.length <= MAX_COUNTED_LENGTH && formatNumber(text.match(WORD)?.length ?? 0),
    [t("Size")]: formatBytes(attachments.reduce((sum, { size }) => sum + Number(size), new Blob([content]).size)),
    [t("Places in the tree")]: formatNumber(placements.length),
    [t("Imported from")]: note.sourcePath,
  };
  async function copyLink(): Promise<void> {
    // Wherever it is pasted, it must not give the title away.
    if (note.protected) return void (await copyText(`[[${name}]]`));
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
