import "./tree.css";
import { Plus, X } from "lucide-preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { ROOT } from "../../../worker/contract/ids.ts";
import { isApiError } from "../../api/client.ts";
import { useNote } from "../../api/notes.ts";
import { useMembers } from "../../api/tree.ts";
import { t } from "../../locales/i18n.ts";
import { labelOf } from "../../notes/model/label.ts";
import { IconButton } from "../../ui/Button.tsx";
import { catchFocus } from "../../ui/focus.ts";
import { noteHref } from "../../ui/href.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { Menu } from "../../ui/Menu.tsx";
import { dropHandlers } from "./drag.ts";
import { PAGE_SIZE, Rows } from "./Rows.tsx";
import { startChild } from "./tree-actions.ts";
import { addCommands, sortCommand } from "./tree-commands.tsx";
import { keepOneTabStop, onTreeKey } from "./tree-keys.ts";
import { focusedSubtree } from "./tree-state.ts";

function unfocus(): void {
  focusedSubtree.value = null;
}

export function Tree() {
  const top = focusedSubtree.value;
  const parent = top?.name ?? ROOT;
  const { query, notes } = useMembers({ parent }, PAGE_SIZE);
  useEffect(() => {
    if (isApiError(query.error, "notFound")) unfocus();
  }, [query.error]);
  return (
    <nav class="tree" aria-label={t("Tree")} {...dropHandlers(parent)}>
      <div class="tree-head">
        {top ? <TopLink name={top.name} /> : <span class="grow sidebar-heading">{t("Filed notes")}</span>}
        {top && <IconButton icon={X} label={t("Show the whole tree")} onClick={unfocus} />}
        <IconButton icon={Plus} label={t("New note in the tree")} onClick={() => startChild(parent)} />
        <Menu label={t("Tree actions")} items={() => [...addCommands(parent), sortCommand(parent)]} />
      </div>
      {notes.length > 0 && <TreeList key={parent} parent={parent} />}
      {query.isSuccess && notes.length === 0 && (
        <p class="hint tree-empty">
          {t("Nothing is filed here yet. Press +, or choose “File in the tree” in a note’s menu.")}
        </p>
      )}
      {query.error && <LoadError error={query.error} retry={query.refetch} />}
    </nav>
  );
}

function TopLink({ name }: { name: string }) {
  const note = useNote(name).data;
  return (
    <a class="grow clip sidebar-heading" href={noteHref(name)} dir="auto">
      {note ? labelOf(note) : "…"}
    </a>
  );
}

function TreeList({ parent }: { parent: string }) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (ref.current ? keepOneTabStop(ref.current) : undefined), []);
  useEffect(() => catchFocus, []);
  return (
    <div ref={ref} role="tree" aria-label={t("Filed notes")} onKeyDown={onTreeKey}>
      <Rows parent={parent} level={1} />
    </div>
  );
}
