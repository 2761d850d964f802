import { useSignal } from "@preact/signals";
import type { IdentityProvider } from "../../../worker/contract/identity-providers.ts";
import { call } from "../../api/client.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { LoadFailure } from "../../ui/settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { ProofField } from "../sign-in/Proof.tsx";
import { redirectUri } from "../sign-in/provider.ts";

/** OpenID Connect's. Only `sub` is sure never to pass to another person. */
const USUAL = {
  scopes: ["openid", "profile", "email"],
  fieldMapping: { identifier: "sub", displayName: "name", email: "email", avatarUrl: "picture" },
};

export function Providers() {
  const providers = useResource("GET identity-providers");
  return (
    <SettingGroup title={t("Sign-in providers")}>
      <Setting
        title={t("OpenID Connect or OAuth 2")}
        detail={t("Let people sign in with an account that they have elsewhere.")}
      >
        <Button onClick={() => openDialog(<ProviderDialog />)}>{t("Add a provider")}</Button>
      </Setting>
      <LoadFailure query={providers} />
      {providers.data?.identityProviders.map((provider) => (
        <Setting key={provider.name} title={provider.title} detail={new URL(provider.config.oauth2Config.authUrl).host}>
          <div class="row">
            <Button onClick={() => openDialog(<ProviderDialog provider={provider} />)}>{t("Edit")}</Button>
            <Button variant="danger" onClick={() => openDialog(<RemoveDialog {...provider} />)}>
              {t("Remove")}
            </Button>
          </div>
        </Setting>
      ))}
    </SettingGroup>
  );
}

const RemoveDialog = ({ name, title }: IdentityProvider) => (
  <FormDialog
    title={t("Remove {provider}?", { provider: title })}
    action={t("Remove")}
    danger
    onSubmit={() => changeResource("DELETE identity-providers/{id}", { name })}
  >
    <p>{t("Accounts and notes stay. Whoever has no password cannot sign in until an admin sets one.")}</p>
  </FormDialog>
);

function ProviderDialog({ provider }: { provider?: IdentityProvider }) {
  const old = provider?.config.oauth2Config;
  const { scopes: oldScopes, fieldMapping } = old ?? USUAL;
  const title = useSignal(provider?.title ?? "");
  const issuer = useSignal("");
  const filter = useSignal(provider?.identifierFilter ?? "");
  const clientId = useSignal(old?.clientId ?? "");
  const clientSecret = useSignal("");
  const scopes = useSignal(oldScopes.join(" "));
  const authUrl = useSignal(old?.authUrl ?? "");
  const tokenUrl = useSignal(old?.tokenUrl ?? "");
  const userInfoUrl = useSignal(old?.userInfoUrl ?? "");
  const identifier = useSignal(fieldMapping.identifier);
  const name = useSignal(fieldMapping.displayName);
  const email = useSignal(fieldMapping.email);
  const picture = useSignal(fieldMapping.avatarUrl);
  const password = useSignal("");

  async function save(): Promise<void> {
    const endpoints = issuer.value
      ? await call("POST identity-providers:discover", { body: { issuer: issuer.value } })
      : { authUrl: authUrl.value, tokenUrl: tokenUrl.value, userInfoUrl: userInfoUrl.value };
    if (!endpoints.authUrl) throw new Error(t("Give the issuer’s address, or the three addresses under “More”."));
    const oauth2Config = {
      ...endpoints,
      clientId: clientId.value.trim(),
      clientSecret: clientSecret.value.trim(),
      scopes: scopes.value.match(/[^\s,]+/g) ?? [],
      fieldMapping: {
        identifier: identifier.value,
        displayName: name.value,
        email: email.value,
        avatarUrl: picture.value,
      },
    };
    const body = {
      currentPassword: password.value,
      title: title.value,
      identifierFilter: filter.value,
      config: { oauth2Config },
    };
    if (provider) await changeResource("PATCH identity-providers/{id}", { name: provider.name, body });
    else await changeResource("POST identity-providers", { body });
  }

  return (
    <FormDialog title={t("Sign-in provider")} action={t("Save")} onSubmit={save}>
      <p class="hint">
        {t("At the provider, register {address} as the redirect address.", { address: redirectUri() })}
      </p>
      <Field label={t("Name on the button")} value={title} maxLength={200} required autofocus />
      {!provider && <Field label={t("Issuer, for OpenID Connect")} type="url" value={issuer} placeholder="https://" />}
      <Field label={t("Client ID")} value={clientId} autocapitalize="off" required />
      <Field label={t("Client secret")} type="password" value={clientSecret} placeholder={provider && t("Unchanged")} />
      <details open={!!provider}>
        <summary>{t("More")}</summary>
        <div class="stack">
          <Field label={t("Authorisation address")} type="url" value={authUrl} />
          <Field label={t("Token address")} type="url" value={tokenUrl} />
          <Field label={t("User info address")} type="url" value={userInfoUrl} />
          <Field label={t("Scopes")} value={scopes} />
          <div class="row">
            <Field label={t("Identifier field")} value={identifier} />
            <Field label={t("Name field")} value={name} />
          </div>
          <div class="row">
            <Field label={t("E-mail field")} value={email} />
            <Field label={t("Picture field")} value={picture} />
          </div>
          <Field label={t("Admit only identifiers that match")} value={filter} placeholder="@example\.com$" />
        </div>
      </details>
      {provider && <ProofField password={password} />}
    </FormDialog>
  );
}
