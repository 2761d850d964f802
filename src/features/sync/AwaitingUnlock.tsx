import { t } from "../../locales/i18n.ts";
import { askForKey } from "../../notes/protection/unlocking.tsx";
import { Button } from "../../ui/Button.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";

export const AwaitingUnlock = () => (
  <SettingGroup title={t("Protected notes")}>
    <Setting
      title={t("Some changes wait to be encrypted")}
      detail={t(
        "A note was changed on one device and protected on another. The changes are kept, but are not encrypted yet, and the server may have them. Unlock to encrypt them everywhere.",
      )}
    >
      <Button onClick={() => askForKey()}>{t("Unlock")}</Button>
    </Setting>
  </SettingGroup>
);
