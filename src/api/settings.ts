import { useQuery } from "@tanstack/preact-query";
import { tagKey } from "../../worker/contract/markdown/tags.ts";
import type { GeneralSetting, Setting, SettingList, TagStyle } from "../../worker/contract/settings.ts";
import { afterFirstNotes } from "./first-screen.ts";
import { callOwn, USER_KEY } from "./session.ts";

async function fetchSettings() {
  const { settings } = await callOwn<SettingList>("GET", "settings");
  return {
    general: settings.find((setting) => setting.generalSetting)?.generalSetting,
    tagStyles: new Map(settings.flatMap((setting) => Object.entries(setting.tagsSetting?.tags ?? {}))),
  };
}

export const useSettings = () =>
  useQuery({ queryKey: [USER_KEY, "settings"], queryFn: afterFirstNotes(fetchSettings) }).data;

export const patchGeneral = (generalSetting: Partial<GeneralSetting>) =>
  callOwn("PATCH", "settings/GENERAL", { body: { generalSetting } });

export async function patchTagStyle(tag: string, change: Partial<TagStyle>): Promise<void> {
  const styles = (await callOwn<Setting>("GET", "settings/TAGS")).tagsSetting?.tags ?? {};
  const tags = { ...styles, [tagKey(tag)]: { ...styles[tagKey(tag)], ...change } };
  await callOwn("PATCH", "settings/TAGS", { body: { tagsSetting: { tags } } });
}
