import { version } from "../../../package.json" with { type: "json" };
import { t } from "../../ui/i18n.ts";
import { Page } from "../shell/Page.tsx";
import { StorageSettings } from "./StorageSettings.tsx";

export function SettingsPage() {
  return (
    <Page title={t("Settings")}>
      <StorageSettings />
      <p class="hint">{t("Satchel {version}", { version })}</p>
    </Page>
  );
}
