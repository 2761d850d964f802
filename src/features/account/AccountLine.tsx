import "../people/people.css";
import { LogOut, ShieldAlert, UserCog, UserRound } from "lucide-preact";
import type { User } from "../../../worker/contract/users.ts";
import { nameOf, usePausedAccess } from "../../api/people.ts";
import { can, me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Avatar } from "../../ui/Avatar.tsx";
import { Menu } from "../../ui/Menu.tsx";
import type { MenuItem } from "../../ui/OpenMenu.tsx";
import { navigate } from "../../ui/router.ts";
import { signOut } from "../sign-in/sign-out.tsx";
import { useCanSignOut } from "../sign-in/use-can-sign-out.ts";

export function AccountLine() {
  const user = me.value;
  const canSignOut = useCanSignOut();
  if (!user) return null;
  const items: MenuItem[] = [
    { label: t("Your profile"), icon: UserRound, run: () => navigate(`#/u/${user.username}`) },
    { label: t("Account"), icon: UserCog, run: () => navigate("#/settings/account") },
  ];
  if (canSignOut) {
    items.push({ label: can("PROFILES") ? t("Switch profile") : t("Sign out"), icon: LogOut, run: signOut });
  }
  return (
    <>
      <PausedLine user={user} />
      <div class="account-line row">
        <a class="sidebar-link grow" href={`#/u/${user.username}`}>
          <Avatar user={user} />
          <bdi class="clip">{nameOf(user)}</bdi>
        </a>
        <Menu label={t("Account menu")} items={() => items} />
      </div>
    </>
  );
}

function PausedLine({ user }: { user: User }) {
  if (usePausedAccess(user).length === 0) return null;
  return (
    <a class="sidebar-link backup-line due" href="#/settings/integrations">
      <ShieldAlert />
      <span>{t("Check who has access")}</span>
    </a>
  );
}
