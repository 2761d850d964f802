import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { Setting, SettingGroup } from "../settings/Setting.tsx";
import { askForKey } from "../vault/unlocking.tsx";

export const AwaitingUnlock = () => (
  <SettingGroup title={t("Protected notes")}>
    <Setting
      title={t("Some changes wait to be encrypted")}
      detail={t(
        "You changed a note here that has been protected since. Your changes are safe on this device, and are sent once you unlock.",
      )}
    >
      <Button onClick={() => askForKey()}>{t("Unlock")}</Button>
    </Setting>
  </SettingGroup>
);
