import DOMPurify from "dompurify";
import { HighlightedText } from "../markdown/HighlightedText.tsx";
import { address } from "../markdown/sanitize.ts";
import type { Piece } from "./task-lines.ts";

/** A task's words, with its links. One to a place within the note has nowhere to go from here. */
export function TaskText({ pieces, terms }: { pieces: Piece[]; terms: string[] }) {
  return (
    <>
      {pieces.map(({ text, href }, index) => {
        const words = <HighlightedText key={index} text={text} terms={terms} />;
        if (!href || /^#(?!\/)/.test(href) || !DOMPurify.isValidAttribute("a", "href", href)) return words;
        return (
          <a key={index} href={address(href)} target={href[0] === "#" ? undefined : "_blank"} rel="noopener noreferrer">
            {words}
          </a>
        );
      })}
    </>
  );
}
