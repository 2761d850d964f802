import { z } from "zod";
import { type Message, verbatim } from "./message.ts";

export const MessageInfo: z.ZodType<Message> = z.object({
  text: z.string(),
  code: z.string().optional(),
  get params() {
    return z.record(z.string(), z.union([z.string(), z.number(), MessageInfo])).optional();
  },
});

/** For a place that holds only a string, such as a column. Wiping that string wipes the parameters with the text. */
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
