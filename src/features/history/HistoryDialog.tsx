import "./history.css";
import { useInfiniteQuery } from "@tanstack/preact-query";
import { History } from "lucide-preact";
import { useState } from "preact/hooks";
import type { RevisionSummary } from "../../../worker/contract/revisions.ts";
import { NOTE_KEY, useNote } from "../../api/notes.ts";
import { listRevisions } from "../../api/revisions.ts";
import { isDamaged } from "../../api/vault.ts";
import { plural, t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { Version } from "./Version.tsx";

const PAGE_SIZE = 15;

function sizeOf({ length, elementCount }: RevisionSummary): string {
  return elementCount === undefined
    ? plural(length, "{count} character", "{count} characters")
    : plural(elementCount, "{count} element", "{count} elements");
}

export function HistoryDialog({ name }: { name: string }) {
  const { data, error } = useNote(name);
  // A damaged note has no text of its own to compare with, or to go back to.
  const note = isDamaged(error) ? undefined : data;
  const history = useInfiniteQuery({
    queryKey: [NOTE_KEY, name, "revisions"],
    queryFn: ({ pageParam }) => listRevisions(name, { pageSize: PAGE_SIZE, pageToken: pageParam }),
    initialPageParam: "",
    getNextPageParam: (page) => page.nextPageToken || undefined,
    gcTime: 0,
  });
  const revisions = history.data?.pages.flatMap((page) => page.revisions) ?? [];
  const [chosen, choose] = useState<string>();
  const shown = revisions.find((revision) => revision.name === chosen) ?? revisions[0];

  async function showNeighbourOf(erased: RevisionSummary): Promise<void> {
    const index = revisions.indexOf(erased);
    choose((revisions[index + 1] ?? revisions[index - 1])?.name);
    await history.refetch();
  }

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
          <Version noteName={name} note={note} summary={shown} onErased={() => showNeighbourOf(shown)} />
        </div>
      )}
    </Dialog>
  );
}
