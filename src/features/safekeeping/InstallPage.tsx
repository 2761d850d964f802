import "./safekeeping.css";
import { useMutation } from "@tanstack/preact-query";
import { Check, Download, FileUp } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { backupStatus } from "../../api/backup.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can, hasOthers } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { SYNC_HREF } from "../../ui/href.ts";
import { Page } from "../../ui/page/Page.tsx";
import { navigate } from "../../ui/router.ts";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";
import { exportNotes } from "../export/export-notes.ts";
import { isInstalledApp, isWebKit, thisBrowser } from "./browser.ts";
import { install } from "./install.ts";
import { bringNotes, hasMoved } from "./move.ts";
import { installPrompt } from "./state.ts";

export function InstallPage() {
  if (isWebKit() && isInstalledApp() && can("DEVICE_STORAGE")) return <BringNotes />;
  return (
    <Page title={t("Install Satchel")} back>
      {isWebKit() && can("DEVICE_STORAGE") ? <MoveToApp /> : <InstallInPlace />}
    </Page>
  );
}

function howToInstall(): string {
  switch (thisBrowser()) {
    case "ios":
      return t("Tap Share, which may be under ⋯, and then “Add to Home Screen”. Leave “Open as Web App” on.");
    case "safari":
      return t("In Safari’s File menu, choose “Add to Dock”. That needs macOS 14 or later.");
    case "firefox":
      return t("On a phone, choose “Add to Home screen” in the menu. On a computer, Firefox may not offer it.");
    case "chromium":
      return t("Look for “Install” or “Add to Home screen” in the browser’s menu.");
  }
}

/** For where the app has the same notes as the tab. */
function InstallInPlace() {
  const detail = installPrompt.value
    ? t("It gets its own icon and window, and has the same notes as this tab.")
    : howToInstall();
  return (
    <SettingGroup title={t("This device")}>
      <Setting title={t("Install the app")} detail={isInstalledApp() ? t("You are using it now.") : detail}>
        {installPrompt.value && (
          <Button variant="primary" onClick={() => install().catch(showError)}>
            {t("Install")}
          </Button>
        )}
      </Setting>
    </SettingGroup>
  );
}

/** The browser's side of the move. */
function MoveToApp() {
  const installing = <Step title={t("Install the app")} detail={howToInstall()} />;
  if (can("LINKED")) {
    return (
      <Steps>
        {installing}
        <Step
          title={t("Link the app")}
          detail={t("It starts empty. Once this tab has synced, open Settings → Sync in the app, and enter {server}.", {
            server: serverAddress(),
          })}
        />
      </Steps>
    );
  }

  function finish(): void {
    hasMoved.value = true;
    navigate("#/");
  }

  return (
    <>
      <p class="install-lead">
        {t("The installed app keeps your notes however long you are away. It starts empty, so take them along.")}
      </p>
      <Steps>
        <ExportStep />
        {installing}
        <Step
          title={t("Bring your notes into the app")}
          detail={t("Open the app, go to Settings → Bring your notes, and choose the file.")}
        />
        <Step
          title={t("Write in the app from now on")}
          detail={t("This tab keeps its own copy, and the two do not sync.")}
        >
          <Button onClick={finish}>{t("I have moved")}</Button>
        </Step>
      </Steps>
      <MoveHints />
    </>
  );
}

function ExportStep() {
  const exporting = useMutation({ mutationFn: () => exportNotes() });
  const isCurrent = !!backupStatus.value?.lastBackupTime && !backupStatus.value.pendingSince;
  const isDone = exporting.isSuccess && isCurrent;
  return (
    <Step
      title={t("Export your notes")}
      detail={
        isDone
          ? t("Done. Look for the file in your downloads.")
          : t("One file, with attachments, history and settings. Save any draft first.")
      }
      isDone={isDone}
    >
      <Button
        variant={isDone ? "outline" : "primary"}
        icon={Download}
        busy={exporting.isPending}
        onClick={() => exporting.mutate()}
      >
        {t("Export")}
      </Button>
    </Step>
  );
}

/** The app's side of the move. */
function BringNotes() {
  return (
    <Page title={t("Bring your notes")} back>
      <p class="install-lead">{t("The app and the browser keep separate notes. A file carries them over.")}</p>
      <Steps>
        <Step
          title={t("Export them in the browser")}
          detail={t("Unless you have already: open {address} there, and choose Settings → Install Satchel → Export.", {
            address: location.host + location.pathname.replace(/\/$/, ""),
          })}
        />
        <Step title={t("Choose the file here")} detail={t("It is the ZIP from Satchel in your downloads.")}>
          <Button variant="primary" icon={FileUp} onClick={bringNotes}>
            {t("Choose the file")}
          </Button>
        </Step>
      </Steps>
      <MoveHints />
      <a class="hint install-hint" href={SYNC_HREF}>
        {t("If your notes are on a server, link this app to it instead.")}
      </a>
    </Page>
  );
}

const MoveHints = () => (
  <p class="hint install-hint">
    {t("Protected notes open with the same passphrase. Moving again adds what is new.")}{" "}
    {hasOthers() && t("Each profile moves its own notes.")}
  </p>
);

const Steps = ({ children }: { children: ComponentChildren }) => (
  <SettingGroup title={t("Step by step")}>
    <ol class="steps">{children}</ol>
  </SettingGroup>
);

interface StepProps {
  title: string;
  detail: string;
  isDone?: boolean;
  children?: ComponentChildren;
}

const Step = ({ isDone, ...setting }: StepProps) => (
  <li>
    <span class="step-mark" aria-hidden="true">
      {isDone && <Check />}
    </span>
    <Setting {...setting} />
  </li>
);
