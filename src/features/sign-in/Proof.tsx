import { type Signal, useSignal } from "@preact/signals";
import type { Credentials } from "../../../worker/contract/auth.ts";
import { useResource } from "../../api/people.ts";
import { serverAddress } from "../../api/server-address.ts";
import { can, me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { Field } from "../../ui/Field.tsx";
import { goToProvider } from "./provider.ts";

/** Showing that it is the account's owner who asks: by their password, or else by a fresh sign-in with their provider. */

/** A device's profile that has no password has nothing to show. */
export const needsProof = ({ hasPassword, confirmedByProvider }: Credentials) =>
  !confirmedByProvider && (hasPassword || can("SSO"));

interface ProofFieldProps {
  /** Send it as `currentPassword`. */
  password: Signal<string>;
  autofocus?: boolean;
}

export const ProofField = (props: ProofFieldProps) => (me.value ? <UserProof name={me.value.name} {...props} /> : null);

function UserProof({ name, password, autofocus }: ProofFieldProps & { name: string }) {
  const credentials = useResource("GET users/{username}/credentials", { name }).data;
  if (!credentials || !needsProof(credentials)) return null;
  return (
    <>
      {credentials.hasPassword && (
        <Field
          label={t("Your current password")}
          type="password"
          value={password}
          autocomplete="current-password"
          required
          takesFocus={autofocus}
        />
      )}
      {can("SSO") && <ProviderProof name={name} isOnlyWay={!credentials.hasPassword} />}
    </>
  );
}

function ProviderProof({ name, isOnlyWay }: { name: string; isOnlyWay: boolean }) {
  const providers = useResource("GET identity-providers").data?.identityProviders ?? [];
  const identities = useResource("GET users/{username}/linkedIdentities", { name }).data?.linkedIdentities ?? [];
  // The provider sends people back to the server's page, which a device is not.
  if (can("LINKED")) {
    const advice = t("Your account has no password, so do this at {address}, in a private window.", {
      address: serverAddress(),
    });
    return isOnlyWay && <p class="hint">{advice}</p>;
  }
  return (
    <>
      {isOnlyWay && <p class="hint">{t("First show that it is you, by signing in with your provider again.")}</p>}
      {providers
        .filter(({ name }) => identities.some(({ idpName }) => idpName === name))
        .map((provider) => (
          <Button key={provider.name} onClick={() => goToProvider(provider, { isConfirming: true })}>
            {t("Confirm with {provider}", { provider: provider.title })}
          </Button>
        ))}
    </>
  );
}

interface ProofDialogProps {
  title: string;
  action: string;
  /** As a form dialog's `onSubmit`. */
  onProof(currentPassword: string): unknown;
  onClose?(): void;
}

/** For an action that asks for nothing else. */
export function ProofDialog({ title, action, onProof, onClose }: ProofDialogProps) {
  const password = useSignal("");
  return (
    <FormDialog title={title} action={action} onClose={onClose} onSubmit={() => onProof(password.value)}>
      <ProofField password={password} autofocus />
    </FormDialog>
  );
}
