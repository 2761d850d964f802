import { useQuery } from "@tanstack/preact-query";
import { CalendarDays, SearchX } from "lucide-preact";
import type { NoteState } from "../../../worker/contract/notes.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { operatorCondition } from "../../../worker/contract/search/operators.ts";
import { call } from "../../api/client.ts";
import { SUMMARY_KEY, useTags } from "../../api/summaries.ts";
import { t } from "../../locales/i18n.ts";
import { tagsLike } from "../../notes/model/tags-like.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { href } from "../../ui/href.ts";
import { route } from "../../ui/router.ts";

/** A suggestion costs more than a search, so it waits until the typing pauses. */
const TYPING_PAUSE = 200;

export function NoMatch({ q, state }: { q: string; state: NoteState }) {
  const { data } = useQuery({
    queryKey: [SUMMARY_KEY, "suggestion", state, q],
    async queryFn({ signal }) {
      await pause(TYPING_PAUSE);
      signal.throwIfAborted();
      return call("GET search:suggest", { query: { q, state } });
    },
  });
  const [, before = "", tagStart] = /^(.*?)#([^\s#]+)$/.exec(q) ?? [];
  const tags = useTags().data ?? [];
  const completed = tagStart ? tagsLike(tags, tagStart).map(({ tag }) => `${before}#${tag}`) : [];
  const suggestions = [data?.suggestion, ...completed].filter((query) => query && query !== q);
  const misread = q.match(/(?<!\S)(?:is|has|before|after|on):\S*/gi)?.find((word) => !operatorCondition(word));
  const link = (query?: string) => href(route.value.path, { q: query });

  if (/^on:\S+( before:\d+)?$/.test(q)) {
    return (
      <EmptyState icon={CalendarDays} title={t("No notes from this day")}>
        <p>{t("Choose a marked day in the calendar.")}</p>
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={SearchX} title={t("No note matches")}>
      {misread && (
        <p>
          {t(
            "“{word}” was looked for as text. Dates are written like 2024-03-05, and the button in the search box lists the filters.",
            { word: misread },
          )}
        </p>
      )}
      {/\(.* OR /.test(q) && (
        <p>{t("Brackets are looked for as text. Leave them out: OR joins the words on either side of it.")}</p>
      )}
      {suggestions.length > 0 && (
        <p class="chips">
          {t("Did you mean")}{" "}
          {suggestions.map((query) => (
            <a key={query} href={link(query)} dir="auto">
              {query}
            </a>
          ))}
        </p>
      )}
      <p>
        {t(
          "Try fewer words, or part of a word. Put a “phrase” in quotes, OR between two words, and a minus before a word to leave it out.",
        )}
      </p>
      {tagStart && <a href={link(`${before}"#${tagStart}"`)}>{t("Look for #{text} as text", { text: tagStart })}</a>}
      {state === "NORMAL" && q && <a href={href("/archive", { q })}>{t("Search the archive")}</a>}
    </EmptyState>
  );
}
