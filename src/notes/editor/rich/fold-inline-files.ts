import { StateField, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { inlineFileBytes } from "../../../../worker/contract/markdown/inline-files.ts";

/** Shorter ones fit in a few lines. */
const MIN_LENGTH = 200;

class Ellipsis extends WidgetType {
  toDOM(): HTMLElement {
    const element = document.createElement("span");
    element.className = "folded-bytes";
    element.textContent = "…";
    return element;
  }
}

const FOLD = Decoration.replace({ widget: new Ellipsis() });

function foldsIn(text: string): DecorationSet {
  const long = inlineFileBytes(text).filter(({ from, to }) => to - from >= MIN_LENGTH);
  return Decoration.set(long.map(({ from, to }) => FOLD.range(from, to)));
}

/** Only a paste, an undo or a merge can bring a file, so a key does not search the note again. */
function insertsMuch({ changes }: Transaction): boolean {
  let longest = 0;
  changes.iterChangedRanges((_oldFrom, _oldTo, from, to) => {
    longest = Math.max(longest, to - from);
  });
  return longest >= MIN_LENGTH;
}

/** Shows the bytes of a `data:` address as one mark. A photo's would fill hundreds of screens between two sentences. */
export const foldInlineFiles = StateField.define<DecorationSet>({
  create: (state) => foldsIn(state.doc.toString()),
  update: (folds, transaction) =>
    insertsMuch(transaction) ? foldsIn(transaction.newDoc.toString()) : folds.map(transaction.changes),
  provide: (field) => [
    EditorView.decorations.from(field),
    EditorView.atomicRanges.of((view) => view.state.field(field)),
  ],
});
