import { z } from "zod";
import { JOURNAL } from "../../../contract/attribute-keys.ts";
import { folderOf, withoutExtension } from "../../archive/paths.ts";
import type { ForeignAttribute } from "./foreign-note.ts";
import { Amount, checked, Flag, many, Text } from "./reading.ts";

/** Trilium's `!!!meta.json`, formats 1 and 2: the tree of notes, each with the names of its file and its folder. */

export const Meta = z.object({ formatVersion: Amount, files: z.array(z.unknown()) });

const Branch = z.object({
  ...{
    noteId: Text,
    title: Text,
    prefix: Text,
    type: Text,
    mime: Text,
    format: Text,
    dataFileName: Text,
    dirFileName: Text,
  },
  ...{ isClone: Flag, noImport: Flag, notePosition: Amount, utcDateCreated: Text, utcDateModified: Text },
  attributes: many(z.object({ type: Text, name: Text, value: Text, isInheritable: Flag })),
  attachments: many(z.object({ attachmentId: Text, title: Text, mime: Text, dataFileName: Text })),
  children: many(z.unknown()),
});

export type Branch = z.output<typeof Branch> & { folder: string; parentId?: string };

/** Parents first, and siblings in their order. It does not recurse, because a tree may be of any depth. @throws BadEntry */
export function branchesOf(metaPath: string, { files }: z.output<typeof Meta>): Branch[] {
  const below = (children: unknown[], folder: string, parentId?: string) =>
    children
      .map((json): Branch => ({ ...checked(Branch, json), folder, parentId }))
      .sort((a, b) => (a.notePosition ?? Infinity) - (b.notePosition ?? Infinity) || 0);
  const branches = below(files, folderOf(metaPath));
  for (const { children, folder, dirFileName, noteId } of branches) {
    for (const child of below(children, `${folder}${dirFileName.normalize("NFC")}/`, noteId)) branches.push(child);
  }
  return branches;
}

/** These repeat what the text says. */
const DERIVED = /^(internalLink|imageLink|includeNoteLink|archived)$/;
const FIELD_TYPES: Record<string, string | undefined> = {
  number: "number",
  date: "date",
  datetime: "date",
  boolean: "checkbox",
};

export const attributesOf = ({ attributes }: Branch, idOf: (noteId: string) => string): ForeignAttribute[] =>
  attributes
    .filter(({ name }) => !DERIVED.test(name))
    // Trilium's days become the journal's.
    .map((attribute) => (attribute.name === "dateNote" ? { ...attribute, name: JOURNAL } : attribute))
    .map(({ type, name, value, isInheritable: inheritable }) => {
      if (type === "relation")
        return {
          type: "RELATION",
          key: name === "child:template" ? "childTemplate" : name,
          value: `memos/${idOf(value)}`,
          inheritable,
        };
      // A definition that is promoted is a form field.
      const [, kind, field] = (/\bpromoted\b/.test(value) && /^(label|relation):(.+)/.exec(name)) || [];
      const fieldType =
        kind === "relation"
          ? "note"
          : value
              .split(",")
              .map((word) => FIELD_TYPES[word.trim()])
              .find((word) => typeof word === "string");
      return field
        ? { key: `field:${field}`, value: fieldType ?? "text", inheritable }
        : { key: name, value, inheritable };
    });

const LANGUAGES = new Map(
  Object.entries({
    plain: "",
    csrc: "c",
    "c++src": "cpp",
    "c-src": "cpp",
    sh: "bash",
    rustsrc: "rust",
    sqlite: "sql",
    "trilium-auto": "",
  }),
);

/** From `text/x-python`, or as a class spells it, `text-x-python`. */
export function languageOf(mime: string): string {
  const name = mime.replace(/^(text|application)[/-](x-)?|(;|-env-|-schema-).*/g, "");
  return LANGUAGES.get(name) ?? name.replace(/[^\w+#.-]/g, "").slice(0, 40);
}

/** Some tools cut long names short, and the list still has them whole. */
export const isCutOff = (name: string, whole: string) =>
  withoutExtension(name).length >= 20 && withoutExtension(whole).startsWith(withoutExtension(name));
