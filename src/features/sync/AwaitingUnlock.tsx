import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { Setting, SettingGroup } from "../settings/Setting.tsx";
import { askForKey } from "../vault/unlocking.tsx";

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
