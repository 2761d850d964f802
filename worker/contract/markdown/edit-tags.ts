import { analyze } from "./analyze.ts";
import { locate } from "./locate.ts";
import { isWithin, readTag } from "./tags.ts";

interface Use {
  start: number;
  end: number;
  tag: string;
}

/** Renames a tag and those below it. Code, links and addresses are left alone. */
export function renameTag(content: string, from: string, to: string): string {
  const uses = usesOf(content, from);
  const pieces = uses.map(
    ({ start, tag }, index) => `${content.slice(uses[index - 1]?.end ?? 0, start)}#${to}${tag.slice(from.length)}`,
  );
  return pieces.join("") + content.slice(uses.at(-1)?.end ?? 0);
}

/** Removes a tag and those below it. Inside a sentence it is also a word, so there only its `#` goes. */
export function removeTag(content: string, tag: string): string {
  let kept = "";
  let rest = content.length;
  for (const { start, end } of usesOf(content, tag).reverse()) {
    kept = content.slice(end, rest) + kept;
    rest = start;
    const before = content.slice(Math.max(0, start - 200), start);
    if (!/^[ \t]*(?:#\S+[ \t]*)*(?:[\r\n]|$)/.test(kept.slice(0, 2000))) {
      kept = (/[\p{L}\p{N}#]$/u.test(before) ? " " : "") + content.slice(start + 1, end) + kept;
    } else if (kept.startsWith(" ") && /(^|\s)$/.test(before)) {
      kept = kept.slice(1);
    } else if (start === 0) {
      kept = kept.replace(/^[\r\n]+/, "");
    } else if (!kept.startsWith("#")) {
      rest -= (kept ? /[ \t]*$/ : /\s*$/).exec(before)?.[0].length ?? 0;
    }
  }
  return content.slice(0, rest) + kept;
}

export function addTag(content: string, ...tags: string[]): string {
  const lacking = (text: string) => {
    const present = tags.some((tag) => text.includes(`#${tag.charAt(0)}`)) ? analyze(text).tags : [];
    return [...new Set(tags)].filter((tag) => !present.includes(tag));
  };
  const line = lacking(content)
    .map((tag) => `#${tag}`)
    .join(" ");
  if (!line) return content;
  const endsInTags = /(^|\n)(#[^\s#]+ )*#[^\s#]+$/.test(content.slice(-500));
  const gap = endsInTags ? " " : !content || content.endsWith("\n\n") ? "" : content.endsWith("\n") ? "\n" : "\n\n";
  const appended = content + gap + line;
  // The end of the note may lie in a code block that was never closed.
  return lacking(appended).length === 0 ? appended : `${line}\n\n${content}`;
}

function usesOf(content: string, root: string): Use[] {
  // Read from the source, a tag can seem to run on into the `_` that closes its emphasis.
  const places = Array.from(content.matchAll(/#/g), ({ index }) => index + 1).filter((at) =>
    readTag(content, at - 1)?.tag.startsWith(root),
  );
  return locate(content, places, (token) => (token.type === "tag" ? token.raw : undefined))
    .map(({ at, text }) => ({ start: at - 1, end: at - 1 + text.length, tag: readTag(text, 0)?.tag ?? "" }))
    .filter(({ tag }) => isWithin(tag, root))
    .sort((a, b) => a.start - b.start);
}
