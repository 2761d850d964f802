import { mergeText } from "../../../worker/contract/merge.ts";
import { asTitle } from "./field-drafts.ts";

export const mergeTitle = (base: string, typed: string, stored: string) => asTitle(mergeText(base, typed, stored).text);
