import { Lock } from "lucide-preact";
import { useState } from "preact/hooks";
import type { User } from "../../../worker/contract/users.ts";
import { nameOf, useResource } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Avatar } from "../../ui/Avatar.tsx";
import { Button } from "../../ui/Button.tsx";
import { showError } from "../../ui/toasts.ts";
import { CredentialsForm } from "./CredentialsForm.tsx";
import { signIn } from "./session.ts";

export function ProfilePicker() {
  const profiles = useResource("GET auth/profiles").data?.profiles ?? [];
  const [chosen, setChosen] = useState<User>();
  if (chosen) {
    return (
      <>
        <div class="card stack">
          <h1 dir="auto">{nameOf(chosen)}</h1>
          <CredentialsForm username={chosen.username} />
        </div>
        <Button variant="quiet" onClick={() => setChosen(undefined)}>
          {t("Choose another profile")}
        </Button>
      </>
    );
  }
  const enter = ({ username }: User) => signIn({ passwordCredentials: { username, password: "" } }).catch(showError);
  return (
    <div class="card stack">
      <h1>{t("Who is writing?")}</h1>
      {profiles.map(({ user, hasPassword }) => (
        <button
          key={user.name}
          type="button"
          class="button outline profile-choice"
          onClick={() => (hasPassword ? setChosen : enter)(user)}
        >
          <Avatar user={user} size={32} />
          <bdi class="grow clip">{nameOf(user)}</bdi>
          {hasPassword && <Lock role="img" aria-label={t("Has a password")} />}
        </button>
      ))}
    </div>
  );
}
