import type { Element } from "hast";
import { withLineFeeds } from "../../archive/digest.ts";
import { nameOf, withoutExtension } from "../../archive/paths.ts";
import { inMemory } from "../../attachments/content.ts";
import { fromUtf8, utf8 } from "../../bytes/utf8.ts";
import { foreignNote, readTime } from "../apps/foreign-note.ts";
import type { LinkedFiles } from "../formats/linked-files.ts";
import { attachLinks, type Redirect } from "../formats/markdown-links.ts";
import { noteBytes } from "../formats/markdown-note.ts";
import { type ImportedNote, type ImportRemark, type ReadContext, warning } from "../items.ts";
import { BadEntry, type Entry } from "../source/source.ts";
import { decodeText } from "../text/decode.ts";
import type { Rewrite } from "./tidy.ts";
import { hasUnshownParts, htmlToMarkdown } from "./to-markdown.ts";
import { attribute, find, parseHtml, textOf } from "./tree.ts";

interface Conversion {
  /** For the report. */
  path: string;
  /** The note's title, which a first heading need not repeat. */
  title?: string;
  rewrite?: Rewrite;
}

const plain = (text: string) => text.replace(/\s+/g, " ").trim();

/** Where the Markdown would lack something, the HTML comes along as a file. */
export async function convertHtml(html: string, files: LinkedFiles, { path, title, rewrite }: Conversion) {
  let root: Element | undefined;
  try {
    root = parseHtml(html);
  } catch (error) {
    if (!(error instanceof BadEntry)) throw error;
  }
  const named = root && find(root, ({ tagName }) => tagName === "title" || tagName === "svg");
  const ownTitle = named?.tagName === "title" ? plain(textOf(named)) : "";
  const heading = root && find(root, ({ tagName }) => tagName === "h1");
  const repeat = heading && plain(textOf(heading)) === plain(title ?? ownTitle) ? heading : undefined;
  const markdown = root ? htmlToMarkdown(root, (node, parent) => (node === repeat ? [] : rewrite?.(node, parent))) : "";
  if (root && !hasUnshownParts(root)) return { root, ownTitle, markdown, attachments: [], remarks: [] };
  const name = `${withoutExtension(nameOf(path))}.html`;
  const { id } = await files.add(name, inMemory(utf8(html)), { type: "text/html" });
  const cause = root
    ? "It has a drawing, a formula or a plug-in that Markdown cannot hold"
    : "Its HTML is too intricate to convert";
  return {
    root,
    ownTitle,
    markdown,
    attachments: [id],
    remarks: [warning(path, `${cause}, so the HTML is attached.`)],
  };
}

/** @throws BadEntry */
async function readHtml({ encoding }: ReadContext, entry: Entry) {
  const bytes = await noteBytes(entry);
  const declared = /<meta[^>]{0,200}charset=["']?([\w-]+)/i.exec(fromUtf8(bytes.subarray(0, 2048)))?.[1];
  const decoded = await decodeText(bytes, encoding ?? legacyEncoding(declared));
  if (!decoded) throw new BadEntry("It is not a text file.");
  return { html: withLineFeeds(decoded.text), remarks: decoded.doubt ? [warning(entry.path, decoded.doubt)] : [] };
}

export function legacyEncoding(label = "utf-8"): string | undefined {
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith("utf") ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/** A link to another page finds its note by the file's name, as one to a Markdown file does. */
const toNotes =
  (from: string, files: LinkedFiles): Redirect =>
  (link) =>
    /\.html?(#|$)/i.test(link) && files.resolve(from, link)
      ? link.replace(/\.html?(?=#|$)/i, ".md").replaceAll(" ", "%20")
      : undefined;

/** A page that no app has described. `identity` is the part of its path that stays the same however it is packed. @throws BadEntry */
export async function htmlFileToNote(
  context: ReadContext,
  entry: Entry,
  files: LinkedFiles,
  identity: string,
): Promise<{ note: ImportedNote; remarks: ImportRemark[] }> {
  const { path } = entry;
  const { html, remarks } = await readHtml(context, entry);
  const { root, ownTitle, markdown, ...kept } = await convertHtml(html, files, { path });
  const linked = await attachLinks(markdown, path, files, toNotes(path, files));
  function meta(names: RegExp): string {
    const node =
      root &&
      find(
        root,
        (node) => node.tagName === "meta" && names.test(attribute(node, "name") + attribute(node, "itemprop")),
      );
    return node ? attribute(node, "content") : "";
  }
  const note = foreignNote(context, {
    path,
    id: context.digest("note", identity, html),
    content: linked.content,
    title: ownTitle || withoutExtension(nameOf(path)),
    tags: meta(/^(keywords|tags?)$/i).split(","),
    createTime: readTime(context, meta(/^(created|date)$/i)) ?? entry.modified(),
    updateTime: readTime(context, meta(/^(updated|modified|changed)$/i)) ?? entry.modified(),
    attachments: [...linked.ids, ...kept.attachments],
  });
  return {
    note: { ...note, hasDerivedId: true, sourcePath: `${withoutExtension(path)}.md` },
    remarks: [...remarks, ...kept.remarks, ...linked.remarks],
  };
}
