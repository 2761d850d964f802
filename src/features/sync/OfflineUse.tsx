import { useMutation } from "@tanstack/preact-query";
import { becomeDevice } from "../../api/offline-use.ts";
import { t } from "../../locales/i18n.ts";
import { uploads } from "../../notes/drafts/uploads.ts";
import { Button } from "../../ui/Button.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";

/** On a server's page. */
export function OfflineUse() {
  const become = becomeDevice.value;
  const { mutate, error, status } = useMutation({
    async mutationFn() {
      // Unlike text, a file that is on its way would not outlast the reload.
      if (uploads.value.some(({ error }) => !error)) throw new Error(t("A file is still being uploaded."));
      await become?.();
    },
  });
  const isBusy = status === "pending" || status === "success";
  const detail = (
    <>
      {become
        ? t(
            "Keep your notes in this browser, to read and write them with no network. Do this only on a device of your own: whoever opens the browser can read them.",
          )
        : whyNot()}
      {error && (
        <p class="error" role="alert">
          {t("Offline use could not be set up, and nothing has changed. {cause}", { cause: error.message })}
        </p>
      )}
    </>
  );
  return (
    <SettingGroup title={t("This device")}>
      <Setting title={become ? t("Offline use") : t("Offline use is not available here")} detail={detail}>
        {become && (
          <Button variant="primary" busy={isBusy} onClick={() => mutate()}>
            {isBusy ? t("Setting up…") : t("Use offline on this device")}
          </Button>
        )}
      </Setting>
    </SettingGroup>
  );
}

const whyNot = () =>
  window.isSecureContext
    ? t("This window cannot store notes. Leave private browsing, or use a current browser.")
    : t("Browsers let an app work offline only over HTTPS or on localhost, and this address is plain HTTP.");
