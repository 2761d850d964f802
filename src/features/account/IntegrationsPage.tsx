import { useSignal } from "@preact/signals";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource } from "../../api/people.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { SelectField } from "../../ui/SelectField.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { ProofField } from "../sign-in/Proof.tsx";
import { TokenRows } from "./AccessLists.tsx";
import { PausedAccess } from "./PausedAccess.tsx";
import { SecretDialog } from "./Secret.tsx";
import { Webhooks } from "./Webhooks.tsx";

export function IntegrationsPage({ user }: { user: User }) {
  return (
    <Page title={t("Integrations")} back>
      <PausedAccess user={user} />
      <SettingGroup title={t("Access tokens")}>
        <Setting
          title={t("Connect another app")}
          detail={t("Apps for Memos work here too. Give one this address, {address}, and a token.", {
            address: can("LINKED") ? serverAddress().slice(0, -1) : location.origin,
          })}
        >
          <Button onClick={() => openDialog(<TokenDialog user={user} />)}>{t("New token")}</Button>
        </Setting>
        <TokenRows user={user} />
      </SettingGroup>
      {can("WEBHOOKS") && <Webhooks user={user} />}
    </Page>
  );
}

function TokenDialog({ user }: { user: User }) {
  const description = useSignal("");
  const days = useSignal("0");
  const password = useSignal("");

  async function create() {
    const body = { description: description.value, expiresInDays: Number(days.value), currentPassword: password.value };
    const { token } = await changeResource("POST users/{username}/personalAccessTokens", { name: user.name, body });
    return (
      <SecretDialog
        title={t("Your token")}
        advice={t("Copy it now: it is not shown again. It can read and change all your notes.")}
        secret={token}
      />
    );
  }

  return (
    <FormDialog title={t("New token")} action={t("Create")} onSubmit={create}>
      <Field label={t("What it is for")} value={description} maxLength={200} required autofocus />
      <SelectField<string>
        label={t("Lasts")}
        value={days}
        options={{ 0: t("Until revoked"), 30: t("For a month"), 365: t("For a year") }}
      />
      {can("LINKED") && <ProofField password={password} />}
    </FormDialog>
  );
}
