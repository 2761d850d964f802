import { useSignal } from "@preact/signals";
import type { AccessToken, AccessTokenList, NewAccessToken } from "../../../worker/contract/auth.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can } from "../../api/session.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { t } from "../../ui/i18n.ts";
import { SelectField } from "../../ui/SelectField.tsx";
import { showError } from "../../ui/toasts.ts";
import { LoadFailure } from "../settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../settings/Setting.tsx";
import { Page } from "../shell/Page.tsx";
import { SecretDialog } from "./Secret.tsx";
import { Webhooks } from "./Webhooks.tsx";

export function IntegrationsPage({ user }: { user: User }) {
  const path = `${user.name}/personalAccessTokens`;
  const tokens = useResource<AccessTokenList>(path);
  return (
    <Page title={t("Integrations")} back>
      <SettingGroup title={t("Access tokens")}>
        <Setting
          title={t("Connect another app")}
          detail={t("Apps for Memos work here too. Give one this address, {address}, and a token.", {
            address: can("LINKED") ? serverAddress().slice(0, -1) : location.origin,
          })}
        >
          <Button onClick={() => openDialog(<TokenDialog path={path} />)}>{t("New token")}</Button>
        </Setting>
        <LoadFailure query={tokens} />
        {tokens.data?.personalAccessTokens.map((token) => (
          <Setting key={token.name} title={token.description || t("Token")} detail={describe(token)}>
            <Button onClick={() => changeResource("DELETE", token.name).catch(showError)}>{t("Revoke")}</Button>
          </Setting>
        ))}
      </SettingGroup>
      {can("WEBHOOKS") && <Webhooks user={user} />}
    </Page>
  );
}

function describe({ lastUsedAt, expiresAt }: AccessToken): string {
  const use = lastUsedAt ? t("Last used: {time}", { time: formatMoment(new Date(lastUsedAt)) }) : t("Never used");
  if (!expiresAt) return use;
  const ends = new Date(expiresAt);
  return `${use} · ${ends < new Date() ? t("Expired") : t("Until {time}", { time: formatMoment(ends) })}`;
}

function TokenDialog({ path }: { path: string }) {
  const [description, days] = [useSignal(""), useSignal("0")];

  async function create() {
    const body = { description: description.value, expiresInDays: Number(days.value) };
    const { token } = await changeResource<NewAccessToken>("POST", path, { body });
    return (
      <SecretDialog
        title={t("Your token")}
        advice={t("Copy it now: it is not shown again. It can do all that you can.")}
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
    </FormDialog>
  );
}
