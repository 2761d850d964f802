import { z } from "zod";
import type { InstanceGeneral } from "../../../../contract/instance-settings.ts";
import { parsedJson } from "../../../../contract/json.ts";
import type { MemosDatabase } from "./memos-database.ts";

/** The rules by which a Memos instance kept people out, under the names that its versions have had for them. */

export type Restrictions = Partial<InstanceGeneral>;

const Fields = z.record(z.string(), z.unknown()).catch({});

/** Only what it forbade: moving in opens nothing. */
export function restrictionsOf({ rows }: MemosDatabase): Restrictions {
  const stored = [...rows("system_setting", { name: ["text"], value: ["text"] })];
  const settings = new Map(stored.map(({ name, value }) => [name, parsedJson(value)]));
  const general = Fields.parse(settings.get("GENERAL"));
  const isPrivate =
    Fields.parse(settings.get("ACCESS")).accessMode === "INSTANCE_ACCESS_MODE_PRIVATE" ||
    Fields.parse(settings.get("MEMO_RELATED")).disallowPublicVisibility ||
    settings.get("disable-public-memos");

  const restrictions: Restrictions = {};
  if (isPrivate) restrictions.publicAccess = false;
  if (general.disallowUserRegistration || general.disallowSignup || settings.get("allow-signup") === false)
    restrictions.disallowUserRegistration = true;
  if (general.disallowPasswordAuth || general.disallowPasswordLogin || settings.get("disable-password-login"))
    restrictions.disallowPasswordAuth = true;
  if (general.disallowChangeUsername) restrictions.disallowChangeUsername = true;
  if (general.disallowChangeNickname) restrictions.disallowChangeNickname = true;
  return restrictions;
}
