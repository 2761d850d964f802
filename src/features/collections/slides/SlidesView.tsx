import "./slides.css";
import { Play } from "lucide-preact";
import { useState } from "preact/hooks";
import { useMembers } from "../../../api/tree.ts";
import { formatNumber, t } from "../../../locales/i18n.ts";
import { labelOf } from "../../../notes/model/label.ts";
import { Button } from "../../../ui/Button.tsx";
import { sorted, type ViewProps } from "../collection.ts";
import { ListEnd, MemberLink } from "../parts.tsx";
import { Deck } from "./Deck.tsx";
import { Slide } from "./Slide.tsx";

/** Each thumbnail reads its whole note. */
const THUMBNAILS_AT_ONCE = 12;

export function SlidesView({ members, settings }: ViewProps) {
  // Children keep their own order, whatever the table was last sorted by. Results have none.
  const ordered = members.parent ? members : sorted(members, settings);
  const { query, notes } = useMembers(ordered, THUMBNAILS_AT_ONCE);
  const [start, setStart] = useState<number>();
  return (
    <>
      <div>
        <Button variant="primary" icon={Play} disabled={notes.length === 0} onClick={() => setStart(0)}>
          {t("Present")}
        </Button>
      </div>
      <ol class="slide-list">
        {notes.map((note, index) => (
          <li key={note.name}>
            <div class="slide-thumbnail card">
              <div class="slide" inert>
                <Slide member={note} isThumbnail />
              </div>
              <button
                type="button"
                aria-label={t("Present from slide {number}: {title}", { number: index + 1, title: labelOf(note) })}
                onClick={() => setStart(index)}
              />
            </div>
            <div class="row">
              <span class="hint">{formatNumber(index + 1)}</span>
              <MemberLink note={note} parent={members.parent} />
            </div>
          </li>
        ))}
      </ol>
      <ListEnd query={query} count={notes.length} />
      {start !== undefined && <Deck members={ordered} start={start} onClose={() => setStart(undefined)} />}
    </>
  );
}
