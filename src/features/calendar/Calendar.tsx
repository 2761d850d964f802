import "./calendar.css";
import { useQuery } from "@tanstack/preact-query";
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../../api/client.ts";
import { afterFirstNotes } from "../../api/first-screen.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { formatNumber, plural, t } from "../../locales/i18n.ts";
import { IconButton } from "../../ui/Button.tsx";
import { format, isoDay } from "../../ui/dates.ts";
import { searchHref } from "../../ui/href.ts";
import { firstWeekday } from "../../ui/preferences.ts";
import { route } from "../../ui/router.ts";

const formatMonth = format({ month: "long", year: "numeric" });
const formatWeekday = format({ weekday: "narrow" });
const formatDay = format({ dateStyle: "long" });

/** Noon, which every day has, whatever its clocks do. */
const dayOf = (month: Date, day: number, monthsOn = 0) =>
  new Date(month.getFullYear(), month.getMonth() + monthsOn, day, 12);

export function Calendar() {
  const { path, params } = route.value;
  const inJournal = path.startsWith("/journal");
  const chosen = /^(?:on:|\/journal\/)(\d{4}-\d\d-\d\d)$/.exec(inJournal ? path : (params.get("q") ?? ""))?.[1];
  const hrefOf = (date: string) => (inJournal ? `#/journal/${date}` : searchHref(`on:${date}`));
  const [shown, show] = useState(new Date());
  const month = isoDay(shown).slice(0, 7);
  const { data } = useQuery({
    queryKey: [SUMMARY_KEY, "activity", month],
    queryFn: afterFirstNotes(() => call("GET activity", { query: { month } })),
  });
  const blanks = (dayOf(shown, 1).getDay() - firstWeekday() + 7) % 7;
  const days = Array.from({ length: dayOf(shown, 0, 1).getDate() }, (_, index) => dayOf(shown, index + 1));
  const busiest = Math.max(4, ...(data?.days.map((day) => day.noteCount) ?? []));
  const today = isoDay(new Date());

  useEffect(() => {
    const date = new Date(`${chosen}T12:00`);
    if (date.getTime()) show(date);
  }, [chosen]);

  return (
    <nav class="calendar" aria-label={t("Calendar")}>
      <div class="calendar-head">
        <a class="grow sidebar-heading" href={hrefOf(month)}>
          {formatMonth(shown)}
        </a>
        <IconButton icon={ChevronLeft} label={t("Previous month")} onClick={() => show(dayOf(shown, 1, -1))} />
        <IconButton icon={ChevronRight} label={t("Next month")} onClick={() => show(dayOf(shown, 1, 1))} />
      </div>
      <div class="calendar-days">
        {Array.from({ length: 7 }, (_, index) => (
          <span key={index} aria-hidden="true">
            {formatWeekday(dayOf(shown, index + 1 - blanks))}
          </span>
        ))}
        {days.map((date, index) => {
          const day = isoDay(date);
          const count = data?.days[index]?.noteCount ?? 0;
          const label = plural(count, "{date}, {count} note", "{date}, {count} notes", { date: formatDay(date) });
          return (
            <a
              key={day}
              href={hrefOf(day)}
              aria-label={label}
              title={label}
              aria-current={day === chosen ? "page" : day === today ? "date" : undefined}
              // Tab stops only where there is something to find.
              tabIndex={count > 0 ? 0 : -1}
              style={{
                gridColumn: index === 0 ? `${blanks + 1}` : "",
                "--busy": count > 0 ? `${12 + (30 * count) / busiest}%` : "0%",
              }}
            >
              {formatNumber(index + 1)}
            </a>
          );
        })}
      </div>
    </nav>
  );
}
