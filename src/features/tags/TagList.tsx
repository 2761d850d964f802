import "./tag-list.css";
import { ChevronRight, Hash } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { useTags } from "../../api/summaries.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { formatNumber, t } from "../../ui/i18n.ts";
import { route, searchHref } from "../../ui/router.ts";
import { type TagNode, tagTree } from "./tag-tree.ts";

/** How many tags of one level are drawn at a time. */
const STEP = 40;
/** With no more tags than this, every level starts open. */
const FEW_TAGS = 20;

export function TagList() {
  const { data: tags } = useTags();
  const roots = useMemo(() => tagTree(tags ?? []), [tags]);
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
            {t("{count} more", { count: nodes.length - limit })}
          </Button>
        </li>
      )}
    </ul>
  );
}

function TagRow({ node: { tag, label, noteCount, children }, startOpen }: { node: TagNode; startOpen: boolean }) {
  const [chosen, setChosen] = useState<boolean>();
  const q = (route.value.path === "/" && route.value.params.get("q")?.trim()) || "";
  const open = children.length > 0 && (chosen ?? (startOpen || q.startsWith(`#${tag}/`)));
  return (
    <li>
      <div class="tag-row">
        <a class="sidebar-link" href={searchHref(`#${tag}`)} aria-current={q === `#${tag}` ? "page" : undefined}>
          {children.length > 0 ? <span class="tag-toggle-room" /> : <Hash />}
          <span class="sidebar-label" dir="auto">
            {label}
          </span>{" "}
          <span class="sidebar-count">{formatNumber(noteCount)}</span>
        </a>
        {children.length > 0 && (
          <IconButton
            icon={ChevronRight}
            label={t("Tags under {tag}", { tag })}
            aria-expanded={open}
            onClick={() => setChosen(!open)}
          />
        )}
      </div>
      {open && <TagLevel nodes={children} startOpen={startOpen} />}
    </li>
  );
}
