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
  /** The indexes of the tasks that it lies under. */
  above: number[];
  /** Its own, and theirs. */
  tags: string[];
}

export interface TaskLines {
  /** The heading or paragraph that the note begins with. */
  lead: string;
  tasks: TaskLine[];
  /** Those that are in no task. */
  looseTags: string[];
}

/** A note's tasks, as plain text. */
export function taskLines(content: string): TaskLines {
  const blocks = lexNote(content);
  // A task comes before those under it, so each token ends up with the innermost.
  const holders = new Map<object, TaskLine>();
  const tasks = tasksOf(blocks).map(({ item, ...rest }) => {
    const line = asNoteTokens(item.tokens).find(({ type }) => type !== "checkbox");
    const parent = holders.get(item);
    const above = parent ? [...parent.above, parent.index] : [];
    const task: TaskLine = { ...rest, pieces: joinPlain(line ? piecesOf(line) : []), above, tags: [] };
    walk(asNoteTokens(item.tokens), (token) => holders.set(token, task));
    return task;
  });
  const looseTags: string[] = [];
  walk(blocks, (token) => token.type === "tag" && (holders.get(token)?.tags ?? looseTags).push(token.tag));
  for (const task of tasks) task.tags = [...new Set([...task.tags, ...(tasks[task.above.at(-1) ?? -1]?.tags ?? [])])];
  const first = blocks.find(({ type }) => type !== "space");
  return {
    lead: first?.type === "heading" || first?.type === "paragraph" ? plainText([first]).slice(0, 200) : "",
    tasks,
    looseTags,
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
