import { version } from "../../../package.json" with { type: "json" };
import { serverAddress } from "../../api/server-address.ts";
import { can, hasOthers, isAdmin, me, ownsStorage } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { BACKUP_HREF, INSTALL_HREF, SYNC_HREF, VAULT_HREF } from "../../ui/href.ts";
import { Page } from "../../ui/page/Page.tsx";
import { type Preferences, preferences, setPreferences } from "../../ui/preferences.ts";
import { Select } from "../../ui/Select.tsx";
import { Setting, SettingGroup, SettingPage, Switch } from "../../ui/settings/Setting.tsx";
import { ProfileSetting } from "../account/ProfileSetting.tsx";
import { openShortcuts } from "../commands/app-commands.tsx";
import { audiences, offered } from "../people/visibility.tsx";
import { isInstalledApp, isWebKit } from "../safekeeping/browser.ts";
import { SCRIPTS_HREF } from "../scripts/state.ts";
import { LanguageSetting } from "./LanguageSetting.tsx";

export function SettingsPage() {
  const { memoVisibility = "PRIVATE", linkPreviews = false } = preferences.value;
  const audienceNames = Object.fromEntries(offered(memoVisibility).map((value) => [value, audiences()[value].label]));
  return (
    <Page title={t("Settings")}>
      <SettingGroup title={t("Your notes")}>
        <SettingPage
          title={t("Backup and import")}
          detail={
            can("DEVICE_STORAGE")
              ? t("Export everything, keep a backup folder, bring notes in.")
              : t("Export everything, bring notes in.")
          }
          href={BACKUP_HREF}
        />
        <SettingPage
          title={t("Sync")}
          detail={
            can("LINKED")
              ? t("This device is linked to {server}.", { server: new URL(serverAddress()).host })
              : can("SYNC")
                ? t("Link this device to a server, to have your notes on others too.")
                : t("Use your notes offline, and see your linked devices.")
          }
          href={SYNC_HREF}
        />
        <SettingPage
          title={t("Protected notes")}
          detail={t("Encrypt diaries and secrets with a passphrase.")}
          href={VAULT_HREF}
        />
        <SettingPage
          title={t("Scripts and widgets")}
          detail={t("Automate your notes, add to the side panel, make a theme.")}
          href={SCRIPTS_HREF}
        />
        {hasOthers() && <Choice name="memoVisibility" title={t("New notes are")} options={audienceNames} />}
        {can("LINK_PREVIEWS") && (
          <Switch
            title={t("Link previews")}
            detail={t(
              "The server visits the addresses in the notes that you read, and your browser loads their pictures.",
            )}
            checked={linkPreviews}
            onChange={(linkPreviews) => setPreferences({ linkPreviews })}
          />
        )}
      </SettingGroup>
      <SettingGroup title={t("Appearance")}>
        <LanguageSetting />
        <Choice
          name="theme"
          title={t("Theme")}
          options={{ system: t("As the system"), light: t("Light"), dark: t("Dark") }}
        />
        <Choice
          name="textSize"
          title={t("Text size")}
          options={{ small: t("Small"), medium: t("Medium"), large: t("Large"), huge: t("Very large") }}
        />
        <Choice name="layout" title={t("Layout")} options={{ list: t("List"), masonry: t("Masonry") }} />
        <Choice
          name="weekStart"
          title={t("Week starts on")}
          options={{ auto: t("As the region"), saturday: t("Saturday"), sunday: t("Sunday"), monday: t("Monday") }}
        />
      </SettingGroup>
      <SettingGroup title={t("You")}>
        {me.value && <ProfileSetting user={me.value} />}
        <SettingPage
          title={t("Account")}
          detail={
            can("LINKED")
              ? t("Password and two-step sign-in, on the server.")
              : hasOthers()
                ? t("Password, two-step sign-in and signing out.")
                : t("A password for this profile.")
          }
          href="#/settings/account"
        />
        {can("WEBHOOKS") && (
          <SettingPage
            title={t("Integrations")}
            detail={t("Access tokens for other apps, and webhooks.")}
            href="#/settings/integrations"
          />
        )}
      </SettingGroup>
      {can("LINKED") && isAdmin() && (
        <SettingGroup title={t("The server")}>
          <AdminLinks />
        </SettingGroup>
      )}
      <SettingGroup title={can("DEVICE_STORAGE") ? t("This device") : t("This server")}>
        {!can("LINKED") && isAdmin() && <AdminLinks />}
        {ownsStorage() && (
          <SettingPage
            title={t("Storage")}
            detail={t("Space used, integrity check and compacting.")}
            href="#/settings/storage"
          />
        )}
        <InstallLink />
        <Setting title={t("Keyboard")}>
          <Button onClick={openShortcuts}>{t("Show shortcuts")}</Button>
        </Setting>
      </SettingGroup>
      <p class="hint">{t("Satchel {version}", { version })}</p>
    </Page>
  );
}

function InstallLink() {
  if (!isInstalledApp()) {
    return (
      <SettingPage title={t("Install Satchel")} detail={t("Give it its own icon and window.")} href={INSTALL_HREF} />
    );
  }
  if (!isWebKit() || !can("DEVICE_STORAGE")) return null;
  return (
    <SettingPage
      title={t("Bring your notes")}
      detail={t("Move those in the browser into this app.")}
      href={INSTALL_HREF}
    />
  );
}

const AdminLinks = () => (
  <>
    {can("PROFILES") ? (
      <SettingPage
        title={t("Profiles")}
        detail={t("Give each person who uses this device notes of their own.")}
        href="#/settings/members"
      />
    ) : (
      <SettingPage title={t("Members")} detail={t("Add, archive and delete accounts.")} href="#/settings/members" />
    )}
    {hasOthers() && (
      <SettingPage
        title={t("Rules")}
        detail={t("The title, who may come in, limits, sign-in providers and S3.")}
        href="#/settings/instance"
      />
    )}
  </>
);

function Choice<Name extends Exclude<keyof Preferences, "linkPreviews" | "lockMinutes">>({
  name,
  title,
  options,
}: {
  name: Name;
  title: string;
  options: Record<string, string>;
}) {
  return (
    <Setting title={title}>
      <Select
        label={title}
        value={preferences.value[name] ?? ""}
        options={options}
        onChange={(value) => setPreferences({ [name]: value })}
      />
    </Setting>
  );
}
