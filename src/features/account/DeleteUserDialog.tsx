import { useSignal } from "@preact/signals";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, nameOf } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { FormDialog } from "../../ui/Dialog.tsx";
import { Field } from "../../ui/Field.tsx";
import { ProofField } from "../sign-in/Proof.tsx";

/** Nothing can undo this, so it takes more than a click. */
export function DeleteUserDialog({ user, onDeleted }: { user: User; onDeleted?(): unknown }) {
  const typed = useSignal("");
  const password = useSignal("");

  async function erase(): Promise<void> {
    if (typed.value.trim() !== user.username) throw new Error(t("That is not the username."));
    await changeResource("DELETE users/{username}", { name: user.name, body: { currentPassword: password.value } });
    await onDeleted?.();
  }

  return (
    <FormDialog
      title={t("Delete {name}?", { name: nameOf(user) })}
      action={t("Delete for good")}
      danger
      onSubmit={erase}
    >
      <p>{t("This erases all notes, files and comments of this account. They do not go to the trash.")}</p>
      <Field
        label={t("Type {username} to confirm", { username: user.username })}
        value={typed}
        autocapitalize="off"
        required
        autofocus
      />
      <ProofField password={password} />
    </FormDialog>
  );
}
