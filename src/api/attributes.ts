import { useQuery } from "@tanstack/preact-query";
import { SYNC_CONFLICT } from "../../worker/contract/attribute-keys.ts";
import type { Attribute, AttributeInput, AttributeType } from "../../worker/contract/attributes.ts";
import { call } from "./client.ts";
import { SUMMARY_KEY } from "./summaries.ts";

export const addAttribute = (name: string, body: AttributeInput) => call("POST memos/{id}/attributes", { name, body });
export const patchAttribute = ({ name }: Attribute, body: Partial<AttributeInput>) =>
  call("PATCH memos/{id}/attributes/{attribute}", { name, body });
export const deleteAttribute = ({ name }: Attribute) => call("DELETE memos/{id}/attributes/{attribute}", { name });

/** Replaces the note's own values for a key. */
export const setValues = (name: string, key: string, values: string[], type: AttributeType = "LABEL") =>
  call("POST memos/{id}/attributes:set", { name, body: { type, key, values } });

const fetchKeys = async () => (await call("GET attributeKeys")).keys.filter(({ key }) => key !== SYNC_CONFLICT);

export const useAttributeKeys = () => useQuery({ queryKey: [SUMMARY_KEY, "keys"], queryFn: fetchKeys }).data ?? [];
