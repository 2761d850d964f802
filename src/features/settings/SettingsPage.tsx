import { useSignal } from "@preact/signals";
import { version } from "../../../package.json" with { type: "json" };
import type { User } from "../../../worker/contract/users.ts";
import { call } from "../../api/client.ts";
import { useCurrentUser } from "../../api/summaries.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { BACKUP_HREF } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";
import { Select } from "../../ui/Select.tsx";
import { openShortcuts } from "../commands/app-commands.tsx";
import { Page } from "../shell/Page.tsx";
import { type Preferences, preferences, setPreferences } from "./preferences.ts";
import { Setting, SettingGroup } from "./Setting.tsx";

export function SettingsPage() {
  const { data: user } = useCurrentUser();
  return (
    <Page title={t("Settings")}>
      <SettingGroup title={t("Your notes")}>
        <Setting title={t("Backup and import")} detail={t("Export everything, keep a backup folder, bring notes in.")}>
          <a class="button outline" href={BACKUP_HREF}>
            {t("Open backup")}
          </a>
        </Setting>
      </SettingGroup>
      <SettingGroup title={t("Appearance")}>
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
        <Setting
          title={user?.displayName || t("Profile")}
          detail={
            [user?.email, user?.description].filter(Boolean).join(" · ") || t("Your name, as the author of your notes.")
          }
        >
          <Button onClick={() => user && openDialog(<Profile user={user} />)}>{t("Edit profile")}</Button>
        </Setting>
      </SettingGroup>
      <SettingGroup title={t("This device")}>
        <Setting title={t("Storage")} detail={t("Space used, integrity check and compacting.")}>
          <a class="button outline" href="#/settings/storage">
            {t("Open storage")}
          </a>
        </Setting>
        <Setting title={t("Keyboard")}>
          <Button onClick={openShortcuts}>{t("Show shortcuts")}</Button>
        </Setting>
      </SettingGroup>
      <p class="hint">{t("Satchel {version}", { version })}</p>
    </Page>
  );
}

function Choice<Name extends keyof Preferences>({
  name,
  title,
  options,
}: {
  name: Name;
  title: string;
  options: Record<Preferences[Name], string>;
}) {
  return (
    <Setting title={title}>
      <Select
        label={title}
        value={preferences.value[name]}
        options={options}
        onChange={(value) => setPreferences({ [name]: value })}
      />
    </Setting>
  );
}

function Profile({ user }: { user: User }) {
  const [displayName, email, description] = [
    useSignal(user.displayName),
    useSignal(user.email),
    useSignal(user.description),
  ];
  const save = () =>
    call("PATCH", user.name, {
      body: { displayName: displayName.value.trim(), email: email.value, description: description.value },
    });
  return (
    <FormDialog title={t("Profile")} action={t("Save")} onSubmit={save}>
      <Field label={t("Name")} value={displayName} maxLength={200} autofocus />
      <Field label={t("E-mail")} value={email} type="email" />
      <Field label={t("About you")} value={description} maxLength={2000} />
    </FormDialog>
  );
}
