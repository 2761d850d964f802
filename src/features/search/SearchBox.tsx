import "./search-box.css";
import { Search, X } from "lucide-preact";
import { useRef } from "preact/hooks";
import { MAX_QUERY_LENGTH } from "../../../worker/contract/limits.ts";
import { IconButton } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { href, navigate, route } from "../../ui/router.ts";

/** The address holds the query. A whole search is one step in the history, not one a letter. */
export function SearchBox({ placeholder }: { placeholder: string }) {
  const ref = useRef<HTMLInputElement>(null);
  const { path, params } = route.value;
  const q = params.get("q") ?? "";
  const search = (text: string) => navigate(href(path, { ...Object.fromEntries(params), q: text }), { replace: !!q });

  function clear(): void {
    search("");
    ref.current?.focus();
  }

  return (
    <search class="search-box">
      <Search />
      <input
        ref={ref}
        type="search"
        dir="auto"
        aria-label={t("Search notes")}
        placeholder={placeholder}
        autocomplete="off"
        autocapitalize="off"
        enterkeyhint="search"
        spellcheck={false}
        maxLength={MAX_QUERY_LENGTH}
        value={q}
        onInput={(event) => search(event.currentTarget.value)}
      />
      {q && <IconButton icon={X} label={t("Clear search")} onClick={clear} />}
    </search>
  );
}
