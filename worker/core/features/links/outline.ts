import { shortDigest } from "../../kernel/bytes/digest.ts";
import { analyzeText } from "../../kernel/text/parse-text.ts";
import { namesIn } from "../../model/links/derive.ts";
import type { NoteState } from "../../model/write/sync-state.ts";
import { type Reference, referencesIn } from "./references.ts";

/** What one version of a note or a view has to do with names. It holds none of its words, and a name only as a digest. */
export interface Outline {
  ranks: Record<string, number>;
  references: Record<string, Clues[]>;
}

type Clues = Reference["clues"];

export const EMPTY_OUTLINE: Outline = { ranks: {}, references: {} };

export const keyInOutline = (link: string) => shortDigest(link);

export function outlineOf(references: Reference[], names = new Map<string, number>()): Outline {
  const outline: Outline = { ranks: {}, references: {} };
  for (const [link, rank] of names) outline.ranks[keyInOutline(link)] = rank;
  for (const { link, clues } of references) {
    const key = keyInOutline(link);
    outline.references[key] ??= [];
    outline.references[key].push(clues);
  }
  return outline;
}

/** A note in the trash keeps its names, since it may come back. */
export const outlineOfNote = (state: NoteState) =>
  outlineOf(referencesIn(state), namesInState({ ...state, trash: null }));

export function namesInState(state: NoteState): Map<string, number> {
  if (state.trash) return new Map();
  // Only a note with no title goes by its heading.
  const { analysis } = analyzeText(state.title ? { ...state, content: "" } : state);
  return namesIn({ body: state, analysis, attributes: state.attributes });
}

export const rankIn = ({ ranks }: Outline, link: string): number | undefined => ranks[keyInOutline(link)];

const cluesIn = ({ references }: Outline, link: string) => references[keyInOutline(link)] ?? [];

export const usesName = (outline: Outline, link: string) => cluesIn(outline, link).length > 0;

/** Those of a note's present references by one name that it did not have in the version `before`. */
export const addedSince = (present: Reference[], link: string, before: Outline) =>
  addedBy(present, link, [before, outlineOf(present)]);

/**
 * Those of a note's present references by one name that the edit from the first of `versions` to the second has added. They are
 * followed through the later versions, so that one that was deleted is not taken for another.
 */
export function addedBy(present: Reference[], link: string, versions: Outline[]): Reference[] {
  const [before = [], written = [], ...later] = versions.map((version) => cluesIn(version, link));
  const kept = pairUp(written, before);
  let added = new Set(written.filter((clues) => !kept.has(clues)));
  let previous = written;
  for (const next of [...later, present.map(({ clues }) => clues)]) {
    const pairs = [...pairUp(next, previous)];
    added = new Set(pairs.filter(([, origin]) => added.has(origin)).map(([clues]) => clues));
    previous = next;
  }
  return present.filter(({ clues }) => added.has(clues));
}

/** Finds each reference of a later version in an earlier one, by the surest clue that they share, and among equals in order. */
function pairUp(later: Clues[], earlier: Clues[]): Map<Clues, Clues> {
  const pairs = new Map<Clues, Clues>();
  const unpaired = new Set(earlier);
  const clueCount = earlier.reduce((most, clues) => Math.max(most, clues.length), 0);
  for (let level = 0; level < clueCount; level++) {
    const candidates = new Map<string | undefined, Clues[]>();
    for (const clues of unpaired) {
      const equals = candidates.get(clues[level]) ?? [];
      equals.push(clues);
      candidates.set(clues[level], equals);
    }
    for (const clues of later) {
      if (pairs.has(clues) || !clues[level]) continue;
      const match = candidates.get(clues[level])?.shift();
      if (!match) continue;
      pairs.set(clues, match);
      unpaired.delete(match);
    }
  }
  return pairs;
}
