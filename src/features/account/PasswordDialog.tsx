import { useSignal } from "@preact/signals";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, nameOf } from "../../api/people.ts";
import { can, me } from "../../api/session.ts";
import { FormDialog } from "../../ui/Dialog.tsx";
import { Field } from "../../ui/Field.tsx";
import { t } from "../../ui/i18n.ts";
import { showToast } from "../../ui/toasts.ts";

export function PasswordDialog({ user }: { user: User }) {
  const [password, again] = [useSignal(""), useSignal("")];
  const isOptional = can("PROFILES");

  async function save(): Promise<void> {
    if (password.value !== again.value) throw new Error(t("The two passwords differ."));
    await changeResource("PATCH", user.name, { body: { password: password.value } });
    showToast({ message: password.value ? t("Password set") : t("Password removed") });
  }

  const title = user.name === me.value?.name ? t("Your password") : t("Password of {name}", { name: nameOf(user) });
  return (
    <FormDialog title={title} action={t("Save")} onSubmit={save}>
      <Field
        label={t("New password")}
        type="password"
        value={password}
        autocomplete="new-password"
        required={!isOptional}
        autofocus
      />
      <Field
        label={t("The same again")}
        type="password"
        value={again}
        autocomplete="new-password"
        required={!isOptional}
      />
      <p class="hint">
        {isOptional
          ? t(
              "Leave it empty for none. It keeps others out of the profile, but does not encrypt its notes. If the only admin forgets it, nobody can reset it.",
            )
          : t("Every other browser will be signed out.")}
      </p>
    </FormDialog>
  );
}
