import { createNote } from "../../../worker/core/model/write/notes.ts";
import { addPlacement } from "../../../worker/core/model/write/placements.ts";
import { seededRandom } from "../../api/support/random.ts";

const WIDE = 10_000;
const BRANCHING = 30;

export const nameOf = (index) => `memos/n${index}`;
/** `wide` has the oldest 10,000 notes as children, which inherit its label and all link to `hub`. `deep` holds the rest. */
export const NOTES = { wide: nameOf(0), hub: nameOf(1), deep: nameOf(WIDE + 1), narrow: nameOf(WIDE + 2) };

/** Gives a way to add notes that each have a title, one placement and one link. */
export function createConnector() {
  const [ids, random] = [[], seededRandom(5)];
  return (transaction, owner, note) => {
    const index = ids.length;
    const isTop = index === 0 || index === WIDE + 1;
    const parentId = isTop ? null : ids[index <= WIDE ? 0 : WIDE + 1 + Math.floor((index - WIDE - 2) / BRANCHING)];
    const content = `${note.content}\n\nSee [[Note ${index <= WIDE + 1 ? 1 : Math.floor(random() * index)}]].`;
    const labels = isTop
      ? [{ uid: "a", type: "LABEL", key: "shelf", value: index ? "deep" : "wide", inheritable: true }]
      : [];
    ids.push(createNote(transaction, owner, `n${index}`, { ...note, title: `Note ${index}`, content }, labels));
    addPlacement(transaction, { id: ids[index], uid: `n${index}` }, { uid: "p", parentId });
    return { id: ids[index], uid: `n${index}`, content };
  };
}
