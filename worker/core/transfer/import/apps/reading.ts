import { z } from "zod";
import { parsedJson } from "../../../../contract/json.ts";
import { message } from "../../../../contract/message.ts";
import { bytesOf } from "../../../kernel/bytes/content.ts";
import { withLineFeeds } from "../../../kernel/bytes/digest.ts";
import { type ImportRemark, type ReadContext, warning } from "../items.ts";
import { BadEntry, type Entry } from "../source/source.ts";
import { decodeText } from "../text/decode.ts";

/** A file that lists all of an app's notes is read in one piece. */
const MAX_LIST_BYTES = 250 * 1024 * 1024;

/** @throws BadEntry */
export async function readText(
  { encoding }: ReadContext,
  entry: Entry,
): Promise<{ text: string; remarks: ImportRemark[] }> {
  if (entry.problem) throw new BadEntry(entry.problem);
  if (entry.size > MAX_LIST_BYTES) {
    throw new BadEntry(
      message("import.text-too-large", "It is too large: Satchel reads 250 MB of text from one file at most."),
    );
  }
  const decoded = await decodeText(await bytesOf(entry), encoding);
  if (!decoded) throw new BadEntry(message("import.not-text", "It is not a text file."));
  return { text: withLineFeeds(decoded.text), remarks: decoded.doubt ? [warning(entry.path, decoded.doubt)] : [] };
}

/** @throws BadEntry */
export async function readJson<Schema extends z.ZodType>(
  context: ReadContext,
  entry: Entry,
  schema: Schema,
): Promise<z.output<Schema>> {
  const json = parsedJson((await readText(context, entry)).text);
  if (json === undefined) throw new BadEntry(message("import.json-damaged", "Its JSON is cut short or damaged."));
  return checked(schema, json);
}

/** @throws BadEntry */
export function checked<Schema extends z.ZodType>(schema: Schema, json: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  throw new BadEntry(
    message("import.unexpected-shape", "It is not as its app writes it: see “{place}”.", {
      place: error.issues[0]?.path.join(".") || "the top",
    }),
  );
}

export const missingFile = (path: string, name: string) =>
  warning(
    path,
    message("import.attached-file-missing", "It has the file “{name}”, which is not in this import.", { name }),
  );

/** Adds to the list that a map has under a key. */
export function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Apps write `null` for what is absent, or leave it out. */
export const Text = z
  .string()
  .nullish()
  .transform((text) => text ?? "");
export const Flag = z
  .unknown()
  .optional()
  .transform((flag) => flag === true || flag === 1 || flag === "true");
export const Amount = z.coerce.number().optional().catch(undefined);
export const many = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);
