import "./people.css";
import { useInfiniteQuery } from "@tanstack/preact-query";
import { useEffect, useLayoutEffect } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { me } from "../../api/session.ts";
import { draftCipher } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { NoteCard } from "../../notes/card/NoteCard.tsx";
import { commentDrafts, NewNote } from "../../notes/drafts/new-note.ts";
import { Composer } from "../../notes/editor/Composer.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { LoadMore } from "../../ui/LoadMore.tsx";

export function Comments({ note }: { note: Note }) {
  const { name, visibility, protected: isProtected = false } = note;
  const query = useInfiniteQuery({
    queryKey: [NOTE_KEY, name, "comments"],
    queryFn: ({ pageParam }) => call("GET memos/{id}/comments", { name, query: { pageToken: pageParam } }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
  });
  const comments = query.data?.pages.flatMap(({ memos }) => memos).reverse() ?? [];
  const draft = commentDrafts.get(name) ?? new NewNote(name);
  commentDrafts.set(name, draft);
  draft.topicVisibility = visibility;

  const canWrite = !!me.value && (!isProtected || !!draftCipher.value);
  const isInStep = !!draft.extras.value.protected === isProtected;

  useEffect(() => {
    if (canWrite) draft.restore();
  }, [draft, canWrite]);
  useLayoutEffect(() => {
    if (canWrite && !isInStep) draft.amend({ protected: isProtected });
  }, [draft, canWrite, isInStep]);

  if (!me.value && comments.length === 0) return null;
  return (
    <section class="comments stack" aria-label={t("Comments")}>
      <h2>{t("Comments")}</h2>
      <LoadMore query={query} />
      {comments.map((comment) => (
        <NoteCard key={comment.name} note={comment} />
      ))}
      {query.error && <LoadError error={query.error} retry={query.refetch} />}
      {canWrite && <Composer draft={draft} />}
    </section>
  );
}
