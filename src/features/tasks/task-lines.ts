import { lexNote } from "../../../worker/contract/markdown/lex.ts";
import { plainText } from "../../../worker/contract/markdown/plain-text.ts";
import { textToken } from "../../../worker/contract/markdown/references.ts";
import { tasksOf } from "../../../worker/contract/markdown/tasks.ts";
import { asNoteTokens, type NoteToken, walk } from "../../../worker/contract/markdown/tokens.ts";
import { noteLinkOf } from "../../../worker/contract/markdown/wiki-links.ts";

export interface Piece {
  text: string;
  /** As written, so not yet known to be safe. */
  href?: string;
  tag?: string;
  /** The note that it links to. */
  link?: ReturnType<typeof noteLinkOf>;
}

export interface TaskLine {
  index: number;
  text: string;
  /** The text again, divided at its links and tags. */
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
  const { target, heading = "" } = noteLinkOf(token) ?? {};
  if (target) return [{ text: plainText([token]) || target, link: { target, heading } }];
  if (token.type === "tag") return [{ text: token.raw, tag: token.tag }];
  if (token.type === "link") {
    const href = plainText([textToken(token.href)]);
    return [{ text: plainText([token]) || href, href }];
  }
  return "tokens" in token && token.tokens
    ? asNoteTokens(token.tokens).flatMap(piecesOf)
    : [{ text: plainText([token]) }];
}

const isPlain = ({ href, tag, link }: Piece) => !href && !tag && !link;

/** So that a searched phrase is found across bold or italic words. */
function joinPlain(pieces: Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last && isPlain(last) && isPlain(piece)) last.text += piece.text;
    else joined.push(piece);
  }
  return joined;
}
