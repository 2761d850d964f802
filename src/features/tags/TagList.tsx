import "./tag-list.css";
import { computed, useComputed } from "@preact/signals";
import { ChevronRight, Hash, Pin } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { tagKey } from "../../../worker/contract/markdown/tags.ts";
import { useSettings } from "../../api/settings.ts";
import { useTags } from "../../api/summaries.ts";
import { formatNumber, plural, t } from "../../locales/i18n.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { href } from "../../ui/href.ts";
import { Menu } from "../../ui/Menu.tsx";
import { route } from "../../ui/router.ts";
import { type TagNode, tagTree } from "./tag-tree.ts";

/** How many tags of one level are drawn at a time. */
const STEP = 40;
/** With no more tags than this, every level starts open. */
const FEW_TAGS = 20;

const searched = computed(() => (route.value.path === "/" && route.value.params.get("q")?.trim()) || "");

export function TagList() {
  const { data: tags } = useTags();
  const styles = useSettings()?.tagStyles;
  const roots = useMemo(() => tagTree(tags ?? [], (tag) => !!styles?.get(tagKey(tag))?.pinned), [tags, styles]);
  return (
    <nav class="tag-list" aria-label={t("Tags")}>
      <h2 class="sidebar-heading">{t("Tags")}</h2>
      {tags?.length === 0 && <p class="hint">{t("Write #tag or #tag/subtag in a note, and it shows here.")}</p>}
      {roots.length > 0 && <TagLevel nodes={roots} startOpen={(tags?.length ?? 0) <= FEW_TAGS} />}
    </nav>
  );
}

function TagLevel({ nodes, startOpen }: { nodes: TagNode[]; startOpen: boolean }) {
  const [limit, setLimit] = useState(STEP);
  return (
    <ul>
      {nodes.slice(0, limit).map((node) => (
        <TagRow key={node.tag} node={node} startOpen={startOpen} />
      ))}
      {nodes.length > limit && (
        <li>
          <Button variant="quiet" onClick={() => setLimit(limit * 4)}>
            {plural(nodes.length - limit, "{count} more", "{count} more")}
          </Button>
        </li>
      )}
    </ul>
  );
}

function TagRow({ node, startOpen }: { node: TagNode; startOpen: boolean }) {
  const { tag, label, noteCount, children, pinned, hasTwin } = node;
  const [chosen, setChosen] = useState<boolean>();
  // Only the rows that a search is about are drawn again for it.
  const q = useComputed(() => (searched.value.startsWith(`#${tag}`) ? searched.value : "")).value;
  // A search ignores case and accents, so where two tags differ only in those, a filter tells them apart.
  const filter = hasTwin ? `${JSON.stringify(tag)} in tags` : undefined;
  const open = children.length > 0 && (chosen ?? (startOpen || q.startsWith(`#${tag}/`)));
  return (
    <li>
      <div class="tag-row sidebar-row" data-tag={tag}>
        <a
          class="sidebar-link"
          href={href("/", { q: `#${tag}`, filter })}
          aria-current={q === `#${tag}` ? "page" : undefined}
        >
          {children.length > 0 ? <span class="tag-toggle-room" /> : pinned ? <Pin /> : <Hash />}
          <span class="clip" dir="auto">
            {label}
          </span>{" "}
          <span class="sidebar-count">{formatNumber(noteCount)}</span>
        </a>
        {children.length > 0 && (
          <IconButton
            icon={ChevronRight}
            label={t("Tags under {tag}", { tag })}
            aria-expanded={open}
            data-toggle
            onClick={() => setChosen(!open)}
          />
        )}
        <Menu
          label={t("Actions for {name}", { name: `#${tag}` })}
          items={async () => (await import("./tag-actions.ts")).tagActions(node)}
        />
      </div>
      {open && <TagLevel nodes={children} startOpen={startOpen} />}
    </li>
  );
}
