import type { z } from "zod";
import { ALIAS } from "../../../contract/attribute-keys.ts";
import { formatTime } from "../../../contract/wire.ts";
import { isReserved } from "../../model/notes/property-keys.ts";
import type { AttributeRecord } from "./manifest.ts";
import type { StoredNote } from "./stored-note.ts";

/** Written by hand, because a YAML library would take longer than all the rest of an export. */

const PLAIN_SCALAR = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)\p{L}[\p{L}\p{N} /_-]*(?<! )$/iu;
/** Left without quotes, so that other programs read a number, a date or a checkbox. */
const TYPED_SCALAR = /^(true|false|-?\d+(\.\d+)?|\d{4}-\d\d-\d\d(T[\d:]+\d)?)$/;
/** JSON leaves these as they are, and YAML does not allow them. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** Attributes past this are left to the manifest, so that the front matter stays short enough to be read. */
const ROOM_FOR_ATTRIBUTES = 30_000;

export function frontMatter(note: StoredNote, more: { tags: string[]; attachments: string[]; satchel: string }) {
  const location = note.location && JSON.parse(note.location);
  const values = {
    title: note.title && ` ${scalar(note.title)}`,
    created: ` ${formatTime(note.createTime)}`,
    updated: ` ${formatTime(note.updateTime)}`,
    tags: list(more.tags.map(scalar)),
    pinned: note.pinned === 1 && " true",
    archived: note.state === "ARCHIVED" && " true",
    place: location?.placeholder && ` ${scalar(location.placeholder)}`,
    coordinates: (location?.latitude || location?.longitude) && ` [${location.latitude}, ${location.longitude}]`,
    attachments: list(more.attachments.map(scalar)),
    satchel: ` ${more.satchel}`,
  };
  const lines = Object.entries(values).flatMap(([key, value]) =>
    value && !isTaken(note, key) ? `${key}:${value}\n` : [],
  );
  const { yaml, attributes } = attributeLines(note);
  const ownYaml = note.frontMatter && `${note.frontMatter.trimEnd()}\n`;
  const text = `---\n${lines.join("")}${yaml}${ownYaml}---\n`;
  return { text, attributes };
}

function attributeLines(note: StoredNote) {
  const scalarsByName = new Map<string, string[]>();
  const attributes: z.input<typeof AttributeRecord>[] = [];
  let room = ROOM_FOR_ATTRIBUTES;
  for (const { uid, type, key, value, inheritable, text } of note.attributes) {
    const name = key === ALIAS ? "aliases" : key;
    const yamlValue = !text || TYPED_SCALAR.test(text) ? text : scalar(text);
    const isRepeatedBlank = !text && note.attributes.some((other) => other.key === key && other.uid !== uid);
    room -= name.length + yamlValue.length;
    const record = { id: uid, type, key, value, inheritable: inheritable || undefined };
    if (room <= 0 || isReserved(name) || isTaken(note, name) || isRepeatedBlank) {
      attributes.push({ ...record, written: null });
      continue;
    }
    const scalars = scalarsByName.get(name) ?? [];
    scalars.push(yamlValue);
    scalarsByName.set(name, scalars);
    attributes.push({ ...record, written: text === value ? undefined : text });
  }

  let yaml = "";
  for (const [name, scalars] of scalarsByName) {
    const isList = scalars.length > 1 || name === "aliases";
    const line = `${scalar(name)}:${isList ? list(scalars) : ` ${scalars[0]}`}`;
    yaml += `${line.trimEnd()}\n`;
  }
  return { yaml, attributes };
}

/** YAML allows a key once. Where the note's own front matter has it, the manifest holds the value. */
const isTaken = ({ frontMatter }: StoredNote, key: string) =>
  !!frontMatter && new RegExp(`^["']?${key.replace(/[^\p{L}\p{N}]/gu, ".")}["']? *:`, "im").test(frontMatter);

const list = (scalars: string[]) => scalars.map((item) => `\n  - ${item}`).join("");

function scalar(text: string): string {
  if (PLAIN_SCALAR.test(text)) return text;
  return JSON.stringify(text).replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
