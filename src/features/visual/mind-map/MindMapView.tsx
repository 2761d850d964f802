import { Network, Text } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { t } from "../../../locales/i18n.ts";
import type { ViewProps } from "../../../notes/registries.ts";
import { editingNotes } from "../../../notes/state/card-state.ts";
import { Button } from "../../../ui/Button.tsx";
import { useRested } from "../../../ui/use-rested.ts";
import { Still } from "../canvas/Still.tsx";
import { Blank, Description } from "../parts.tsx";
import { MindMap, NO_AREA, useOutline } from "./MindMap.tsx";
import type { Topic } from "./outline.ts";
import { growsLeft, Tree } from "./Tree.tsx";
import { firstUnfolding } from "./unfolding.ts";

const ON_A_CARD = { characters: 8000, topics: 12 };
const PREVIEW_DELAY = 200;

export const howToBranch = () => t("Each heading and each item of a list becomes a branch. Indent an item to nest it.");

export function MindMapView(props: ViewProps) {
  const { note, whole, terms = [] } = props;
  const outline = useOutline(note, whole ? undefined : ON_A_CARD.characters);
  const [showsText, setShowsText] = useState(false);
  const text = <Description {...props} content={note.content} />;

  if (outline.root.children.length === 0) {
    return (
      <div class="visual">
        <Blank {...props} icon={Network} state={t("This mind map has no branches yet.")} next={t("Write an outline")}>
          <p class="hint">{howToBranch()}</p>
          <Button variant="primary" onClick={() => editingNotes.toggle(note.name, true)}>
            {t("Write an outline")}
          </Button>
        </Blank>
        {text}
      </div>
    );
  }

  const toggle = (
    <Button variant="quiet" icon={Text} aria-pressed={showsText} onClick={() => setShowsText(!showsText)}>
      {t("Show the text")}
    </Button>
  );
  return (
    <div class="visual">
      {whole ? <MindMap note={note} outline={outline} tools={toggle} /> : <Miniature {...props} root={outline.root} />}
      {/* What a search has found may be folded away, or lie outside the outline. */}
      {(showsText || terms.length > 0) && text}
    </div>
  );
}

function Miniature({ note, terms, root }: ViewProps & { root: Topic }) {
  const [area, setArea] = useState(NO_AREA);
  const shown = useMemo(() => firstUnfolding(root, ON_A_CARD.topics), [root]);
  return (
    <Still
      note={note}
      label={t("Open the mind map {title}", { title: root.text })}
      area={area}
      fromRight={growsLeft(root)}
    >
      <Tree root={root} shown={shown} terms={terms} onArea={setArea} />
    </Still>
  );
}

export function MindMapPreview({ note }: ViewProps) {
  const content = useRested(note.content, PREVIEW_DELAY);
  const outline = useOutline({ content, title: note.title });
  return (
    <section class="visual mind-preview" aria-label={t("Preview")}>
      {outline.root.children.length > 0 ? (
        <MindMap note={note} outline={outline} isPreview />
      ) : (
        <p class="hint">{howToBranch()}</p>
      )}
    </section>
  );
}
