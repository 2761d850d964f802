import { useQuery } from "@tanstack/preact-query";
import { tagKey } from "../../worker/contract/markdown/tags.ts";
import type { GeneralSetting, TagStyle } from "../../worker/contract/settings.ts";
import { call } from "./client.ts";
import { afterFirstNotes } from "./first-screen.ts";
import { ownName, USER_KEY } from "./session.ts";

const ownSetting = async (key: "GENERAL" | "TAGS") => `${await ownName()}/settings/${key}`;

async function fetchSettings() {
  const { settings } = await call("GET users/{username}/settings", { name: await ownName() });
  return {
    general: settings.find((setting) => setting.generalSetting)?.generalSetting,
    tagStyles: new Map(settings.flatMap((setting) => Object.entries(setting.tagsSetting?.tags ?? {}))),
  };
}

export const useSettings = () =>
  useQuery({ queryKey: [USER_KEY, "settings"], queryFn: afterFirstNotes(fetchSettings) }).data;

export const patchGeneral = async (generalSetting: Partial<GeneralSetting>) =>
  call("PATCH users/{username}/settings/{key}", { name: await ownSetting("GENERAL"), body: { generalSetting } });

export async function patchTagStyle(tag: string, change: Partial<TagStyle>): Promise<void> {
  const styles =
    (await call("GET users/{username}/settings/{key}", { name: await ownSetting("TAGS") })).tagsSetting?.tags ?? {};
  const tags = { ...styles, [tagKey(tag)]: { ...styles[tagKey(tag)], ...change } };
  await call("PATCH users/{username}/settings/{key}", {
    name: await ownSetting("TAGS"),
    body: { tagsSetting: { tags } },
  });
}
