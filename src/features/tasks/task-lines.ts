import { lexNote } from "../../../worker/contract/markdown/lex.ts";
import { plainText } from "../../../worker/contract/markdown/plain-text.ts";
import { textToken } from "../../../worker/contract/markdown/references.ts";
import { tasksOf } from "../../../worker/contract/markdown/tasks.ts";
import { asNoteTokens, type NoteToken, walk } from "../../../worker/contract/markdown/tokens.ts";

export interface Piece {
  text: string;
  /** As written, so not yet known to be safe. */
  href?: string;
}

export interface TaskLine {
  index: number;
  text: string;
  /** The text again, divided at its links. */
  pieces: Piece[];
  checked: boolean;
  /** How many open tasks it lies under. */
  depth: number;
}

/** A note's tasks, and the heading or paragraph that it begins with, as plain text. */
export function taskLines(content: string): { lead: string; tasks: TaskLine[] } {
  const blocks = lexNote(content);
  const depths = new Map<object, number>();
  const tasks = tasksOf(blocks).map(({ item, ...task }) => {
    if (!task.checked) walk(asNoteTokens(item.tokens), (token) => depths.set(token, (depths.get(token) ?? 0) + 1));
    const line = asNoteTokens(item.tokens).find(({ type }) => type !== "checkbox");
    return { ...task, pieces: joinPlain(line ? piecesOf(line) : []), depth: depths.get(item) ?? 0 };
  });
  const first = blocks.find(({ type }) => type !== "space");
  return {
    lead: first?.type === "heading" || first?.type === "paragraph" ? plainText([first]).slice(0, 200) : "",
    tasks,
  };
}

function piecesOf(token: NoteToken): Piece[] {
  if (token.type === "link") {
    const href = plainText([textToken(token.href)]);
    return [{ text: plainText([token]) || href, href }];
  }
  return "tokens" in token && token.tokens
    ? asNoteTokens(token.tokens).flatMap(piecesOf)
    : [{ text: plainText([token]) }];
}

/** So that a searched phrase is found across bold or italic words. */
function joinPlain(pieces: Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last && !last.href && !piece.href) last.text += piece.text;
    else joined.push(piece);
  }
  return joined;
}
