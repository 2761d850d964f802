import { isPromised } from "../../api/persistence.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { INSTALL_HREF } from "../../ui/href.ts";
import { Setting, SettingLink } from "../../ui/settings/Setting.tsx";
import { isInstalledApp, isWebKit } from "./browser.ts";
import { askForPromise, describeRisk } from "./promise.ts";

/** What the notice says, for whoever has put it off or never needed it. */
export function KeepingSetting() {
  const title = t("Keeping your notes");
  if (isPromised.value === undefined) return <Setting title={title} />;
  if (isPromised.value) {
    const promise = t("The browser has promised to keep your notes. Clearing this site’s data still erases them.");
    return <Setting title={title} detail={promise} />;
  }
  if (isWebKit() && !isInstalledApp()) {
    return <SettingLink title={title} detail={describeRisk()} href={INSTALL_HREF} action={t("Show me how")} />;
  }
  return (
    <Setting title={title} detail={describeRisk()}>
      <Button onClick={askForPromise}>{t("Ask the browser")}</Button>
    </Setting>
  );
}
