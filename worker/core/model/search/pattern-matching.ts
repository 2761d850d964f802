import { loaded } from "../../../contract/loaded.ts";

/** For the text thread. */
export const PATTERN_MATCHING = {
  async matchesPattern(text: string, pattern: string) {
    const { compilePattern, testPattern } = await loaded(import("./cel/text-tests.ts"));
    return testPattern(compilePattern(pattern), text);
  },
};
