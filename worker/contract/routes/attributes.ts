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
    reply: AttributeList,
  },
  "POST memos/{id}/attributes": {
    body: AttributeInput,
    reply: Attribute,
  },
  "POST memos/{id}/attributes:set": {
    body: ValuesInput,
    reply: AttributeList,
  },
  "GET memos/{id}/attributes/{attribute}": {
    reply: Attribute,
  },
  "PATCH memos/{id}/attributes/{attribute}": {
    query: MaskQuery,
    body: AttributePatch,
    reply: Attribute,
  },
  "DELETE memos/{id}/attributes/{attribute}": {
    reply: Empty,
  },
  "GET trash/templates": {
    query: z.object({ memo: z.string().optional() }),
    reply: TemplateUseList,
  },
  "GET attributeKeys": {
    reply: KeyList,
  },
} satisfies RouteTable;
