import { MAX_TAG_LENGTH } from "../../../worker/contract/limits.ts";
import { isTagName } from "../../../worker/contract/markdown/tags.ts";
import { t } from "../../locales/i18n.ts";

/** @throws Error if what was typed cannot be a tag. */
export function checkedTagName(typed: string): string {
  const name = typed.trim().replace(/^#/, "");
  if (name.length > MAX_TAG_LENGTH) {
    throw new Error(t("A tag may have {limit} characters at most.", { limit: MAX_TAG_LENGTH }));
  }
  if (!isTagName(name)) throw new Error(t("A tag is one word: letters, digits, emoji, - or _, with / between levels."));
  return name;
}
