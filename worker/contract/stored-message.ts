import { z } from "zod";
import { type Message, verbatim } from "./message.ts";

/** A refinement, because a schema that refers to itself cannot be inlined in the OpenAPI document. */
const Cause = z.looseObject({ text: z.string() }).refine((cause): boolean => MessageInfo.safeParse(cause).success);

/** Stands beside a field that has the same message as English text. */
export const MessageInfo: z.ZodType<Message> = z.object({
  text: z.string(),
  code: z.string().optional(),
  params: z.record(z.string(), z.union([z.string(), z.number(), Cause])).optional(),
});

/** For a place that holds only a string, such as a column or a schema's complaint. Wiping that string wipes the parameters with the text. */
export const encodeMessage = (info: Message): string => JSON.stringify(info);

/** Any other string is taken as English, which is what earlier releases stored. */
export function decodeMessage(stored: string): Message {
  if (!stored.startsWith("{")) return verbatim(stored);
  try {
    return MessageInfo.parse(JSON.parse(stored));
  } catch {
    return verbatim(stored);
  }
}
