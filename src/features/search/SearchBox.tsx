import "./search-box.css";
import {
  Archive,
  CalendarDays,
  Code,
  Image,
  Link,
  ListFilter,
  ListTodo,
  Paperclip,
  Pin,
  Search,
  X,
} from "lucide-preact";
import { useRef } from "preact/hooks";
import { MAX_QUERY_LENGTH } from "../../../worker/contract/limits.ts";
import { t } from "../../locales/i18n.ts";
import { focusNeighbour } from "../../notes/state/focus.ts";
import { IconButton } from "../../ui/Button.tsx";
import { isoDay } from "../../ui/dates.ts";
import { Menu } from "../../ui/Menu.tsx";
import { route, setParams } from "../../ui/router.ts";

interface SearchBoxProps {
  label?: string;
  placeholder?: string;
  withFilters?: boolean;
}

const filters = () => [
  { label: t("Pinned"), icon: Pin, term: "is:pinned " },
  { label: t("Archived"), icon: Archive, term: "is:archived " },
  { label: t("With tasks"), icon: ListTodo, term: "has:task " },
  { label: t("With links"), icon: Link, term: "has:link " },
  { label: t("With code"), icon: Code, term: "has:code " },
  { label: t("With images"), icon: Image, term: "has:image " },
  { label: t("With files"), icon: Paperclip, term: "has:file " },
  { label: t("From this month on"), icon: CalendarDays, term: `after:${isoDay(new Date()).slice(0, 7)}` },
  { label: t("Before this year"), icon: CalendarDays, term: `before:${new Date().getFullYear()}` },
];

/** The address holds the query. A whole search is one step in the history, not one a letter. */
export function SearchBox({ label = t("Search notes"), placeholder = t("Search"), withFilters }: SearchBoxProps) {
  const ref = useRef<HTMLInputElement>(null);
  const q = route.value.params.get("q") ?? "";
  const search = (text: string) => setParams(text ? { q: text } : { q: "", order: "" }, { replace: !!q });

  function replaceQuery(text: string): void {
    search(text);
    ref.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Escape" && !q) ref.current?.blur();
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    // Or the card that takes the focus would get this key too.
    event.preventDefault();
    event.stopPropagation();
    focusNeighbour(1);
  }

  return (
    <search class="search-box">
      <Search />
      <input
        ref={ref}
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={placeholder}
        autocomplete="off"
        autocapitalize="off"
        enterkeyhint="search"
        spellcheck={false}
        maxLength={MAX_QUERY_LENGTH}
        value={q}
        onKeyDown={onKeyDown}
        onInput={(event) => search(event.currentTarget.value)}
      />
      {q && <IconButton icon={X} label={t("Clear search")} onClick={() => replaceQuery("")} />}
      {withFilters && (
        <Menu
          label={t("Search filters")}
          icon={ListFilter}
          items={() =>
            filters().map((filter) => ({
              ...filter,
              run: () => replaceQuery(`${q.trim()} ${filter.term}`.trimStart()),
            }))
          }
        />
      )}
    </search>
  );
}
