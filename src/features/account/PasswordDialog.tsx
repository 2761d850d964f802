import "./account.css";
import { useSignal } from "@preact/signals";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, nameOf } from "../../api/people.ts";
import { can, me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Checkbox } from "../../ui/Checkbox.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { Field } from "../../ui/Field.tsx";
import { showToast } from "../../ui/toasts.ts";
import { NewPasswordField } from "../sign-in/NewPasswordField.tsx";
import { ProofField } from "../sign-in/Proof.tsx";

export function PasswordDialog({ user }: { user: User }) {
  const password = useSignal("");
  const again = useSignal("");
  const currentPassword = useSignal("");
  const keepTokens = useSignal(false);
  const isProfile = can("PROFILES");
  const isOwn = user.name === me.value?.name;

  async function save(): Promise<void> {
    if (password.value !== again.value) throw new Error(t("The two passwords differ."));
    const body = { password: password.value, currentPassword: currentPassword.value, keepTokens: keepTokens.value };
    await changeResource("PATCH users/{username}", { name: user.name, body });
    showToast({ message: password.value ? t("Password set") : t("Password removed") });
  }

  function consequence(): string {
    if (isProfile) {
      return t(
        "Leave it empty for none. It keeps others out of the profile, but does not encrypt its notes. If the only admin forgets it, nobody can reset it.",
      );
    }
    const ending = !isOwn
      ? t("This ends their sessions, linked devices and access tokens.")
      : keepTokens.value
        ? t("This ends your other sessions and linked devices.")
        : t("This ends your other sessions, linked devices and access tokens.");
    const invitations = user.role === "ADMIN" && t("Open invitations from this account end too.");
    const lasting = t("Devices keep their notes. Linked providers go on working.");
    const pausing =
      !keepTokens.value &&
      t("Webhooks and secret links are turned off, and can be turned on again under Integrations.");
    return [ending, pausing, invitations, lasting].filter(Boolean).join(" ");
  }

  const title = isOwn ? t("Your password") : t("Password of {name}", { name: nameOf(user) });
  return (
    <FormDialog title={title} action={t("Save")} onSubmit={save}>
      <NewPasswordField label={t("New password")} value={password} required={!isProfile} autofocus />
      <Field
        label={t("The same again")}
        type="password"
        value={again}
        autocomplete="new-password"
        required={!isProfile}
      />
      <ProofField password={currentPassword} />
      {isOwn && !isProfile && (
        <Checkbox
          class="row keep-tokens"
          checked={keepTokens.value}
          onChange={(checked) => {
            keepTokens.value = checked;
          }}
        >
          {t("Keep my access tokens, webhooks and secret links working")}
        </Checkbox>
      )}
      <p class="hint">{consequence()}</p>
    </FormDialog>
  );
}
