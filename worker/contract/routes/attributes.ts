import { z } from "zod";
import {
  Attribute,
  AttributeInput,
  AttributeList,
  AttributePatch,
  KeyList,
  TemplateUseList,
  ValuesInput,
} from "../attributes.ts";
import { Empty, MaskQuery } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const ATTRIBUTE_ROUTES = {
  "GET memos/{id}/attributes": {
    description:
      "Lists a note's labels and relations. The list includes those that the note inherits, which are marked " +
      "`inherited`.",
    reply: AttributeList,
  },
  "POST memos/{id}/attributes": {
    description:
      "Adds a label or a relation to a note. A note may have 1,000, with keys of 200 characters and values of " +
      "10,000. A relation's value is `memos/{id}`, and the attribute then has a `target`. While no note has the " +
      "title that a relation names, its value is `[[Title]]`.",
    body: AttributeInput,
    reply: Attribute,
  },
  "POST memos/{id}/attributes:set": {
    description: "Replaces the note's own values for one key.",
    body: ValuesInput,
    reply: AttributeList,
  },
  "GET memos/{id}/attributes/{attribute}": {
    description: "Returns one attribute.",
    reply: Attribute,
  },
  "PATCH memos/{id}/attributes/{attribute}": {
    description:
      "Changes an attribute. Changing the key of a `field:` label does the same as `:changeField`, and waits for " +
      "the job.",
    query: MaskQuery,
    body: AttributePatch,
    reply: Attribute,
  },
  "DELETE memos/{id}/attributes/{attribute}": {
    description: "Removes an attribute.",
    reply: Empty,
  },
  "GET trash/templates": {
    description:
      "Lists the templates in the trash that live notes use. With `memo`, it lists only those that erasing that " +
      "note would take along. `unchecked` lists those that locked notes may use.",
    query: z.object({ memo: z.string().optional() }),
    reply: TemplateUseList,
  },
  "GET attributeKeys": {
    description: "Lists the first 500 keys of the caller's labels and relations.",
    reply: KeyList,
  },
} satisfies RouteTable;
