import { useSignal } from "@preact/signals";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, nameOf } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Setting } from "../../ui/settings/Setting.tsx";
import { ProofDialog, ProofField } from "../sign-in/Proof.tsx";
import { InvitationLink } from "./Invitations.tsx";

/** Letting members back in after a restore. */

export const askToResume = (users: User[]) => openDialog(<ResumeDialog users={users} />);

export const PausedMembersAdvice = ({ users }: { users: User[] }) => (
  <Setting
    title={t("Let in only those who still belong")}
    detail={t(
      "First archive or demote whoever you did after the backup. Send the others a link, with which they set a new password.",
    )}
  >
    <Button onClick={() => askToResume(users)}>{t("Let all in")}</Button>
  </Setting>
);

export function InviteBackButton({ user }: { user: User }) {
  const title = t("Link for {name}", { name: nameOf(user) });

  async function invite(currentPassword: string) {
    const { secret } = await changeResource("POST users/{username}:invite", {
      name: user.name,
      body: { currentPassword },
    });
    return <InvitationLink title={title} secret={secret} />;
  }

  return (
    <Button onClick={() => openDialog(<ProofDialog title={title} action={t("Create")} onProof={invite} />)}>
      {t("Make a link")}
    </Button>
  );
}

function ResumeDialog({ users }: { users: User[] }) {
  const password = useSignal("");
  const names = users.map((user) => (user.role === "ADMIN" ? `${nameOf(user)} (${t("Admin")})` : nameOf(user)));

  async function resume(): Promise<void> {
    const usernames = users.map(({ username }) => username);
    await changeResource("POST users:resume", { body: { usernames, currentPassword: password.value } });
  }

  return (
    <FormDialog title={t("Let in with the old sign-in")} action={t("Let in")} onSubmit={resume}>
      <p dir="auto">{names.join(", ")}</p>
      <p class="hint">
        {t("Passwords, recovery codes and providers will work as in the backup, even those that were changed since.")}
      </p>
      <ProofField password={password} autofocus />
    </FormDialog>
  );
}
