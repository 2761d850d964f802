import { Fragment } from "preact";
import { version } from "../../../package.json" with { type: "json" };
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Page } from "../../ui/page/Page.tsx";
import type { SettingsRow } from "../../ui/registries.ts";
import { settingsRows } from "../../ui/registries.ts";
import { SettingGroup } from "../../ui/settings/Setting.tsx";

export function SettingsPage() {
  const rows = settingsRows.entries();
  return (
    <Page title={t("Settings")}>
      {Object.entries(groupTitles()).map(([group, title]) => (
        <Group key={group} title={title} rows={rows.filter((row) => row.group === group)} />
      ))}
      <p class="hint">{t("Satchel {version}", { version })}</p>
    </Page>
  );
}

const groupTitles = (): Record<SettingsRow["group"], string> => ({
  notes: t("Your notes"),
  appearance: t("Appearance"),
  you: t("You"),
  server: t("The server"),
  device: can("DEVICE_STORAGE") ? t("This device") : t("This server"),
});

function Group({ title, rows }: { title: string; rows: SettingsRow[] }) {
  if (!rows.some(({ content }) => content)) return null;
  return (
    <SettingGroup title={title}>
      {rows.map(({ content }, index) => (
        <Fragment key={index}>{content}</Fragment>
      ))}
    </SettingGroup>
  );
}
