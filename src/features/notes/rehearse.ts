import { formatInFull, formatMoment } from "../../ui/dates.ts";
import { drawNote } from "../markdown/draw.ts";

const NOTE = "# a\n- [ ] **b** #c\n\nd `e` [f](https://g.h)\n\n";

/** The first card is by far the slowest to draw, so that work is done unseen while the database opens. */
export function rehearseCard(): void {
  // Expressions are compiled once for Latin-1 text, and once for any other.
  for (const text of [NOTE, `${NOTE}…`]) setTimeout(drawNote, 0, document.createElement("div"), text, { terms: [] });
  setTimeout(() => {
    for (const date of [new Date(), new Date(0)]) formatMoment(date);
    formatInFull(new Date());
  });
}
