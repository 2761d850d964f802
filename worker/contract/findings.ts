import { z } from "zod";
import { MessageInfo } from "./stored-message.ts";

/** What a check found damaged, or what a backup lacks. */
export const Findings = z.object({
  /** The first hundred, a sentence each. */
  problems: z.array(z.string()),
  problemsInfo: z.array(MessageInfo),
  problemCount: z.int(),
  /** What can be done about them. */
  advice: z.array(z.string()),
  adviceInfo: z.array(MessageInfo),
  /** Some of the problems are damaged texts. */
  hasDamagedTexts: z.boolean().optional(),
});
export type Findings = z.infer<typeof Findings>;
