import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import { JOURNAL, withKey } from "../../../worker/contract/attribute-keys.ts";
import { daysInMonth } from "../../../worker/contract/days.ts";
import { neighbourDate, readJournalDate } from "../../../worker/contract/journal.ts";
import { comparableOf } from "../../../worker/contract/label-values.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { useMembers } from "../../api/tree.ts";
import { formatNumber, t } from "../../locales/i18n.ts";
import { hasFullYear } from "../../notes/attributes/read-value.ts";
import { IconButton } from "../../ui/Button.tsx";
import { format, isoDay } from "../../ui/dates.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { LoadMore } from "../../ui/LoadMore.tsx";
import { firstWeekday } from "../../ui/preferences.ts";
import { sorted, type ViewProps } from "./collection.ts";
import { useMemberKeys } from "./member-keys.ts";
import { KeyChoice, MemberLink, relabel, useCardDrag } from "./parts.tsx";

const formatWeekday = format({ weekday: "short" });

const dayOf = (value: string) => String(comparableOf(value)).slice(0, 10);
const noonOf = (day: string) => new Date(`${day}T12:00`);

export function CalendarView({ members, settings, change, fields, month: first }: ViewProps) {
  const { dateKeys, isLoading } = useMemberKeys(members);
  const key = settings.dateBy || fields.find(({ kind }) => kind === "date")?.key || dateKeys[0] || "date";
  const today = isoDay(new Date());
  const [month, setMonth] = useState(first ?? today.slice(0, 7));
  const [typedMonth, setTypedMonth] = useState<string>();
  const { query, notes } = useMembers({ ...sorted(members, settings), groupBy: key, group: month }, 300);
  const valuesOf = (note: Note) => withKey(note.attributes, key).map(({ value }) => value);
  const drag = useCardDrag((note, from, to) => {
    const old = valuesOf(note).find((value) => dayOf(value) === from) ?? "";
    return relabel(note, key, (value) => value === old, to + (/[T ]\d.*/.exec(old)?.[0] ?? ""));
  });
  const length = daysInMonth(Number(month.slice(0, 4)), Number(month.slice(5)));
  const days = Array.from({ length }, (_, index) => `${month}-${String(index + 1).padStart(2, "0")}`);
  const blanks = (noonOf(`${month}-01`).getDay() - firstWeekday() + 7) % 7;
  const byDay = Map.groupBy(
    notes.flatMap((note) => [...new Set(valuesOf(note).map(dayOf))].map((day) => ({ note, day }))),
    ({ day }) => day,
  );
  const show = (date: string) => readJournalDate(date)?.span === "month" && setMonth(date);
  function typeMonth(text: string): void {
    setTypedMonth(text);
    if (hasFullYear(text)) show(text);
  }
  const step = (by: 1 | -1) => {
    const period = readJournalDate(month);
    setTypedMonth(undefined);
    if (period) show(neighbourDate(period, by));
  };

  return (
    <>
      <div class="chips">
        <div class="row">
          <IconButton icon={ChevronLeft} label={t("Earlier month")} onClick={() => step(-1)} />
          <input
            class="input"
            type="month"
            aria-label={t("Month")}
            max="9999-12"
            value={typedMonth ?? month}
            onInput={({ currentTarget }) => typeMonth(currentTarget.value)}
            onBlur={() => setTypedMonth(undefined)}
          />
          <IconButton icon={ChevronRight} label={t("Later month")} onClick={() => step(1)} />
        </div>
        <KeyChoice
          label={t("Date from")}
          value={key}
          members={members}
          fields={fields}
          onChange={(key) => change("dateBy", key)}
        />
      </div>
      {query.error && <LoadError error={query.error} retry={query.refetch} />}
      <ol class="month card">
        {days.map((day, index) => (
          <li
            key={day}
            data-day={day}
            style={{ "--column": index === 0 ? blanks + 1 : undefined }}
            {...drag.place(day)}
          >
            <time dateTime={day} aria-current={day === today ? "date" : undefined}>
              <span class={index < 7 ? undefined : "month-weekday"}>{formatWeekday(noonOf(day))} </span>
              {formatNumber(index + 1)}
            </time>
            {byDay.get(day)?.map(({ note }) => (
              // A journal note's date is who it is.
              <div key={note.name} class="month-note" {...(key !== JOURNAL && drag.card(note, day))}>
                <MemberLink note={note} parent={members.parent} />
              </div>
            ))}
          </li>
        ))}
      </ol>
      {query.isSuccess && !query.isPlaceholderData && !isLoading && notes.length === 0 && (
        <p class="hint">
          {t("No note has a “{key}” in this month. Give a note that label, with a date such as {today}.", {
            key,
            today,
          })}
        </p>
      )}
      <LoadMore query={query} />
    </>
  );
}
