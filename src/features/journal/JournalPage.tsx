import { useQuery } from "@tanstack/preact-query";
import { BookOpen, CalendarX } from "lucide-preact";
import { useMemo, useRef } from "preact/hooks";
import { readJournalDate } from "../../../worker/contract/journal.ts";
import { call, isApiError } from "../../api/client.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { t } from "../../locales/i18n.ts";
import { editingNotes } from "../../notes/state/card-state.ts";
import { Button } from "../../ui/Button.tsx";
import { isoDay } from "../../ui/dates.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { NotePage } from "../page/index.ts";
import { JournalBar, JournalTimeline, nameOfPeriod } from "./JournalParts.tsx";
import { writeJournal } from "./open-journal.ts";

const findName = (date: string) =>
  call("GET journal/{date}", { name: `journal/${date}` }).then(
    ({ name }) => name,
    (error) => (isApiError(error, "notFound") ? "" : Promise.reject(error)),
  );

/** Looking at a date makes no note. Writing in it does. */
export function JournalPage({ date: asked }: { date?: string }) {
  // Midnight must not take the page from under someone who is writing.
  const date = useMemo(() => asked ?? isoDay(new Date()), [asked]);
  const period = readJournalDate(date);
  const { data, error, refetch } = useQuery({
    queryKey: [SUMMARY_KEY, "journal", date],
    queryFn: () => findName(date),
    enabled: !!period,
  });
  const name = useRef("");
  if (!editingNotes.has(name.current)) name.current = data ?? "";
  if (name.current) return <NotePage name={name.current} />;
  if (!period) {
    return (
      <Page title={t("Journal")}>
        <EmptyState icon={CalendarX} title={t("There is no such date")}>
          <a href="#/journal">{t("Go to today")}</a>
        </EmptyState>
      </Page>
    );
  }
  const invitations = {
    day: t("Write this day’s note"),
    week: t("Write this week’s note"),
    month: t("Write this month’s note"),
    year: t("Write this year’s note"),
  };
  return (
    <Page title={t("Journal")} documentTitle={nameOfPeriod(period)}>
      {error && <LoadError error={error} retry={refetch} />}
      {data === "" && (
        <>
          <JournalBar date={date} />
          <div class="card journal-start">
            <Button variant="primary" icon={BookOpen} onClick={() => writeJournal(date)}>
              {invitations[period.span]}
            </Button>
          </div>
          <JournalTimeline date={date} />
        </>
      )}
    </Page>
  );
}
