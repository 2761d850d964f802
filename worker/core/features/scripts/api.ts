import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { ID_PATTERN, ROOT } from "../../../contract/ids.ts";
import type { Note, NotePage } from "../../../contract/notes.ts";
import type { ApiMethod } from "../../../contract/script-labels.ts";
import { validate } from "../../kernel/http/input.ts";
import { presentToScript, requireUnprotected } from "./present.ts";

/** All that a script or a widget can do. Each method makes its own requests, so no argument can name another route. */

const MAX_FOUND = 1000;
const PAGE_SIZE = 100;

export interface Client {
  send<Reply>(method: string, path: string, query?: Record<string, string | undefined>, body?: object): Promise<Reply>;
  timeZone?: string;
  today: string;
}

const isName = (name: string) => name.startsWith("memos/") && ID_PATTERN.test(name.slice("memos/".length));
/** A note that the API gave stands for its name. */
const nameOf = (note: unknown) => (typeof note === "object" && note && "name" in note ? note.name : note);
const NOT_A_NOTE = 'must be a note, or its name such as "memos/abc"';
const NO_NOTE = "is missing. A script gets params.note only when it is run on a note, not from its own Run button";
const Name = z.preprocess(
  nameOf,
  z.string({ error: ({ input }) => (input === undefined ? NO_NOTE : NOT_A_NOTE) }).refine(isName, NOT_A_NOTE),
);
const Parent = z.preprocess(
  nameOf,
  z.string(NOT_A_NOTE).refine((name) => name === ROOT || isName(name), `${NOT_A_NOTE}, or "root"`),
);
const Value = z.union([z.string(), z.number(), z.boolean()]);

/** The routes check the values. Visibility and protection are left out on purpose. */
const Fields = z.strictObject({
  title: z.string().optional(),
  content: z.string().optional(),
  type: z.string().optional(),
  language: z.string().optional(),
  pinned: z.boolean().optional(),
  archived: z.boolean().optional(),
});
const withState = ({ archived, ...fields }: z.output<typeof Fields>) => ({
  ...fields,
  state: archived === undefined ? undefined : archived ? "ARCHIVED" : "NORMAL",
});

const getNote = async (client: Client, name: string) => requireUnprotected(await client.send<Note>("GET", name));
const read = async (client: Client, name: string) => presentToScript(await getNote(client, name));
const checkParent = (client: Client, parent?: string) => parent && parent !== ROOT && getNote(client, parent);

/** Takes the arguments by position, and names them in its errors. JSON has made `undefined` into `null`. */
function method<Shape extends z.ZodRawShape>(
  shape: Shape,
  run: (client: Client, args: z.output<z.ZodObject<Shape>>) => Promise<unknown>,
) {
  const named = (args: unknown[]) => Object.keys(shape).map((name, index) => [name, args[index] ?? undefined]);
  return (client: Client, args: unknown[]) => run(client, validate(z.object(shape), Object.fromEntries(named(args))));
}

const SearchOptions = z.strictObject({
  limit: z.int().min(1).max(MAX_FOUND).default(PAGE_SIZE),
  orderBy: z.string().optional(),
});

export const API: Record<ApiMethod, (client: Client, args: unknown[]) => Promise<unknown>> = {
  search: method({ query: z.string().default(""), options: SearchOptions.prefault({}) }, async (client, args) => {
    const { limit, orderBy } = args.options;
    const query = { q: args.query, orderBy, scope: "OWN", timeZone: client.timeZone };
    const found: Note[] = [];
    let pageToken = "";
    do {
      const pageSize = String(Math.min(PAGE_SIZE, limit));
      const page = await client.send<NotePage>("GET", "search", { ...query, pageSize, pageToken });
      found.push(...page.memos.filter((note) => !note.protected));
      pageToken = page.nextPageToken;
    } while (pageToken && found.length < limit);
    return found.slice(0, limit).map(presentToScript);
  }),

  read: method({ note: Name }, (client, { note }) => read(client, note)),

  create: method({ fields: Fields.extend({ parent: Parent.optional() }) }, async (client, args) => {
    const { parent, ...fields } = args.fields;
    await checkParent(client, parent);
    return presentToScript(await client.send<Note>("POST", "memos", { fileUnder: parent }, withState(fields)));
  }),

  update: method({ note: Name, fields: Fields.extend({ etag: z.string().optional() }) }, async (client, args) => {
    await getNote(client, args.note);
    return presentToScript(await client.send<Note>("PATCH", args.note, {}, withState(args.fields)));
  }),

  file: method({ note: Name, parent: Parent }, async (client, { note, parent }) => {
    const { placements } = await getNote(client, note);
    await checkParent(client, parent);
    if (!placements.some((placement) => placement.parent === parent))
      await client.send("POST", `${note}/placements`, {}, { parent });
    return read(client, note);
  }),

  label: method(
    { note: Name, key: z.string(), value: z.union([Value, z.array(Value)]).default("") },
    async (client, { note, key, value }) => {
      await getNote(client, note);
      await client.send("POST", `${note}/attributes:set`, {}, { key, values: [value].flat() });
      return read(client, note);
    },
  ),

  dayNote: method(
    {
      date: z
        .string()
        .regex(/^[\dW-]+$/, "must be a date such as 2026-03-04")
        .optional(),
      options: z.strictObject({ create: z.boolean().default(true) }).prefault({}),
    },
    async (client, { date = client.today, options }) => {
      const path = `journal/${date}`;
      const found = await client.send<Note>("GET", path).catch((error) => {
        if (!(error instanceof ApiError && error.kind === "notFound")) throw error;
      });
      const note = found ?? (options.create && (await client.send<Note>("POST", path, { timeZone: client.timeZone })));
      return note ? presentToScript(requireUnprotected(note)) : null;
    },
  ),
};
