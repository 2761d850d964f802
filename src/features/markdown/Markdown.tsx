import "./prose.css";
import { useLayoutEffect, useRef } from "preact/hooks";
import { lexNote } from "../../../worker/contract/markdown/lex.ts";
import type { NoteToken } from "../../../worker/contract/markdown/tokens.ts";
import { highlight } from "./highlight.ts";
import { renderBlocks } from "./render.ts";

/** A long note is drawn in slices of about this many characters, with input handled in between. */
const SLICE_LENGTH = 20_000;

interface MarkdownProps {
  content: string;
  /** Folded search terms to highlight. */
  terms?: string[];
}

export function Markdown({ content, terms = [] }: MarkdownProps) {
  const ref = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const slices = sliceBlocks(lexNote(content));
    let timer: number | undefined;
    const draw = (index: number) => {
      const fragment = renderBlocks(slices[index] ?? []);
      highlight(fragment, terms);
      if (index === 0) ref.current?.replaceChildren(fragment);
      else ref.current?.append(fragment);
      if (index + 1 < slices.length) timer = setTimeout(draw, 0, index + 1);
    };
    draw(0);
    return () => clearTimeout(timer);
  }, [content, terms.join("\n")]);

  return <div ref={ref} class="prose" />;
}

function sliceBlocks(blocks: NoteToken[]): NoteToken[][] {
  const slices: NoteToken[][] = [];
  let room = 0;
  for (const block of blocks) {
    if (room <= 0) {
      slices.push([]);
      room = SLICE_LENGTH;
    }
    slices.at(-1)?.push(block);
    room -= block.raw.length;
  }
  return slices;
}
