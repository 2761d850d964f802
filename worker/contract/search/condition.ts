/** What a note must satisfy to be listed. Query languages compile to this, and this to SQL. */
export type Condition =
  | { kind: "and"; parts: Condition[] }
  | { kind: "not"; part: Condition }
  /** The note's folded text contains `folded`. */
  | { kind: "text"; folded: string }
  /** The note has a tag that folds to `folded`, or a tag below one. */
  | { kind: "tag"; folded: string };

export const allOf = (parts: Condition[]): Condition => ({ kind: "and", parts });

/** The folded texts whose presence makes a note match, which are the ones to highlight. */
export function wantedTexts(condition: Condition): string[] {
  switch (condition.kind) {
    case "and":
      return condition.parts.flatMap(wantedTexts);
    case "text":
      return [condition.folded];
    default:
      return [];
  }
}
