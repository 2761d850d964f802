import "./breadcrumbs.css";
import { GitFork, ListTree } from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Placement } from "../../../worker/contract/tree.ts";
import { usePaths } from "../../api/tree.ts";
import { t } from "../../locales/i18n.ts";
import { refLabel } from "../../notes/links/NoteLink.tsx";
import { noteHref } from "../../ui/href.ts";
import { Menu } from "../../ui/Menu.tsx";
import { isNarrow, showTree } from "../../ui/page/drawer.ts";
import { lastOpened, setOpen } from "./tree-state.ts";

/** The place that a clone was opened from, or else its first. */
export const placementShown = ({ placements }: Note) =>
  placements.find(({ name }) => name === lastOpened.value) ?? placements[0];

export function Breadcrumbs({ note, placement }: { note: Note; placement: Placement }) {
  const paths = usePaths(note.name) ?? [];
  const ancestors = paths.find((path) => path.placement.name === placement.name)?.ancestors ?? [];
  const shown = ancestors.slice(isNarrow.value ? -1 : -4);

  // The tree opens down to the note.
  useEffect(() => {
    setOpen(ancestors.map(({ name }) => name));
    lastOpened.value = placement.name;
  }, [placement.name, ancestors.at(-1)?.name]);

  const places = () =>
    paths.map(({ placement, ancestors }) => ({
      label: ancestors.slice(-3).map(refLabel).join(" / ") || t("The top of the tree"),
      icon: ListTree,
      run() {
        lastOpened.value = placement.name;
      },
    }));
  return (
    <>
      <nav class="breadcrumbs grow" aria-label={t("Breadcrumbs")}>
        {(shown.length === 0 || !isNarrow.value) && (
          <button type="button" onClick={showTree}>
            {shown.length < ancestors.length ? "…" : t("Tree")}
          </button>
        )}
        {shown.map((ancestor) => (
          <a key={ancestor.name} class="clip" dir="auto" href={noteHref(ancestor.name)}>
            {refLabel(ancestor)}
          </a>
        ))}
      </nav>
      {paths.length > 1 && (
        <Menu label={t("Filed in {count} places", { count: paths.length })} icon={GitFork} items={places} />
      )}
    </>
  );
}
