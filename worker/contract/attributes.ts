import { z } from "zod";
import { MAX_ATTRIBUTES, MAX_KEY_LENGTH, MAX_VALUE_LENGTH } from "./limits.ts";
import { message } from "./message.ts";
import { encodeMessage } from "./stored-message.ts";
import { IS_REQUIRED, TextInput } from "./wire.ts";

const ATTRIBUTE_TYPES = ["LABEL", "RELATION"] as const;
export type AttributeType = (typeof ATTRIBUTE_TYPES)[number];

/** A note, with one line that stands for it. A locked note has no such line. */
export const NoteRef = z.object({ name: z.string(), label: z.string(), locked: z.boolean().optional() });
export type NoteRef = z.infer<typeof NoteRef>;

export const Attribute = z.object({
  /** Begins with the name of the note that it is set on. */
  name: z.string(),
  type: z.enum(ATTRIBUTE_TYPES),
  key: z.string(),
  /** A relation's is `memos/{id}`, or `[[Title]]` while no note has that title. */
  value: z.string(),
  inheritable: z.boolean(),
  /** It comes from a template or from a note above. */
  inherited: z.boolean(),
  target: NoteRef.optional(),
});
export type Attribute = z.infer<typeof Attribute>;

export const AttributeList = z.object({ attributes: z.array(Attribute) });
export type AttributeList = z.infer<typeof AttributeList>;

export const AttributeKey = z
  .string()
  .trim()
  .min(1, IS_REQUIRED)
  .max(MAX_KEY_LENGTH)
  .regex(/^\P{Cc}*$/u, encodeMessage(message("input.not-one-line", "must be one line")))
  .pipe(TextInput);
const Value = z.preprocess(
  (value) => (typeof value === "number" || typeof value === "boolean" ? String(value) : value),
  z.string().max(MAX_VALUE_LENGTH).pipe(TextInput),
);

export const AttributePatch = z
  .object({ type: z.enum(ATTRIBUTE_TYPES), key: AttributeKey, value: Value, inheritable: z.boolean() })
  .partial();

export const AttributeInput = z.object({
  type: z.enum(ATTRIBUTE_TYPES).default("LABEL"),
  key: AttributeKey,
  value: Value.default(""),
  inheritable: z.boolean().default(false),
});
export type AttributeInput = z.output<typeof AttributeInput>;

/** All of a note's own values for one key. */
export const ValuesInput = AttributeInput.pick({ type: true, key: true }).extend({
  values: z.array(Value).max(MAX_ATTRIBUTES),
});

export const ChoiceRename = z.object({ from: Value, to: Value });
export type ChoiceRename = z.infer<typeof ChoiceRename>;

/** A field's new definition. What is left out stays. */
export const FieldChangeInput = AttributePatch.omit({ type: true }).extend({
  renamedChoices: z.array(ChoiceRename).max(MAX_ATTRIBUTES).default([]),
});
export type FieldChangeInput = z.output<typeof FieldChangeInput>;

export const KeyList = z.object({ keys: z.array(z.object({ type: z.enum(ATTRIBUTE_TYPES), key: z.string() })) });
export type KeyList = z.infer<typeof KeyList>;

/** A template, and how many notes outside the trash take attributes from it. */
const TemplateUse = z.object({ template: NoteRef, noteCount: z.int() });
export type TemplateUse = z.infer<typeof TemplateUse>;

export const TemplateUseList = z.object({
  templates: z.array(TemplateUse),
  /** Templates that protected notes may use, which cannot be told while they are locked. */
  unchecked: z.array(NoteRef),
});
export type TemplateUseList = z.infer<typeof TemplateUseList>;
