import { z } from "zod";
import { JOURNAL } from "../../../../contract/attribute-keys.ts";
import { folderOf, withoutExtension } from "../../archive/paths.ts";
import type { ForeignAttribute } from "../formats/foreign-note.ts";
import { Amount, checked, Flag, many, Text } from "./reading.ts";

/** Trilium's `!!!meta.json`, formats 1 and 2: the tree of notes, each with the names of its file and its folder. */

export const Meta = z.object({ formatVersion: Amount, files: z.array(z.unknown()) });

const Branch = z.object({
  noteId: Text,
  title: Text,
  prefix: Text,
  type: Text,
  mime: Text,
  format: Text,
  dataFileName: Text,
  dirFileName: Text,
  isClone: Flag,
  noImport: Flag,
  notePosition: Amount,
  utcDateCreated: Text,
  utcDateModified: Text,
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
const DERIVED = /^(internalLink|imageLink|includeNoteLink|relationMapLink|archived)$/;
const FIELD_TYPES: Record<string, string | undefined> = {
  number: "number",
  date: "date",
  datetime: "date",
  boolean: "checkbox",
};

export const labelOf = ({ attributes }: Branch, key: string) =>
  attributes.find(({ type, name }) => type === "label" && name === key)?.value;

/** From the label `geolocation`, if it names a place on Earth. */
export function locationOf(branch: Branch) {
  const [, ...parts] = /^\s*(-?[\d.]+)\s*,\s*(-?[\d.]+)\s*$/.exec(labelOf(branch, "geolocation") ?? "") ?? [];
  const [latitude = Number.NaN, longitude = Number.NaN] = parts.map(Number);
  const isPlace = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && !!(latitude || longitude);
  return isPlace ? { latitude, longitude } : undefined;
}

/** Without those that have become the note's text or location. */
function ownAttributes(branch: Branch): Branch["attributes"] {
  const isMap = branch.type === "geoMap" || labelOf(branch, "viewType") === "geoMap";
  const moved = [isMap && "viewType", locationOf(branch) && "geolocation", branch.type === "webView" && "webViewSrc"];
  return [
    ...branch.attributes.filter(({ name }) => !DERIVED.test(name) && !moved.includes(name)),
    ...(isMap ? [{ type: "label", name: "viewType", value: "map", isInheritable: false }] : []),
  ];
}

export const attributesOf = (branch: Branch, idOf: (noteId: string) => string): ForeignAttribute[] =>
  ownAttributes(branch)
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

/** Some tools cut long names short, and the list still has them whole. */
export const isCutOff = (name: string, whole: string) =>
  withoutExtension(name).length >= 20 && withoutExtension(whole).startsWith(withoutExtension(name));
