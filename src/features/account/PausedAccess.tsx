import type { PausedAccess as Paused } from "../../../worker/contract/paused-access.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, refreshInstance, usePausedAccess } from "../../api/people.ts";
import { me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { navigate } from "../../ui/router.ts";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";

const typeNames = () => ({
  TOKEN: t("Token"),
  DEVICE: t("Linked device"),
  LINK: t("Secret link"),
  WEBHOOK: t("Webhook"),
  PUBLIC_ACCESS: t("Public access"),
  SIGN_UP: t("Sign-up"),
});

export function PausedAccess({ user }: { user: User }) {
  const paused = usePausedAccess(user);
  if (paused.length === 0) return null;
  return (
    <SettingGroup title={t("Off until you turn it on again")}>
      <Setting
        title={t("Turn on only what you still trust")}
        detail={t(
          "A new password or a restore of the server turns these off. Someone else may have added them, or you may have revoked them since.",
        )}
      />
      {paused.map((access) => (
        <PausedRow key={access.name} {...access} />
      ))}
    </SettingGroup>
  );
}

function PausedRow({ name, type, label, createTime }: Paused) {
  const resume = () =>
    changeResource("POST users/{username}/pausedAccess/{id}:resume", { name }).then(refreshInstance).catch(showError);
  const revoke = () => changeResource("DELETE users/{username}/pausedAccess/{id}", { name }).catch(showError);
  if (type === "MEMBERS") {
    return (
      <Setting title={t("Members")} detail={t("Some accounts are still paused.")}>
        <Button onClick={() => navigate("#/settings/members")}>{t("Let them in")}</Button>
      </Setting>
    );
  }
  if (type === "SHARING") {
    return (
      <Setting
        title={t("Your shared notes and comments")}
        detail={t(
          "Others cannot see them. First let your devices sync, or hide again what you hid or deleted after the backup.",
        )}
      >
        <div class="chips">
          <Button onClick={() => navigate(`#/u/${me.value?.username}`)}>{t("Look at them")}</Button>
          <Button onClick={resume}>{t("Show again")}</Button>
        </div>
      </Setting>
    );
  }
  const typeName = typeNames()[type];
  const isRule = type === "PUBLIC_ACCESS" || type === "SIGN_UP";
  const detail = createTime ? `${typeName} · ${formatMoment(new Date(createTime))}` : t("It was on in the backup.");
  return (
    <Setting title={label || typeName} detail={detail}>
      <div class="chips">
        <Button onClick={resume}>{t("Turn on")}</Button>
        <Button onClick={revoke}>{isRule ? t("Leave off") : t("Revoke")}</Button>
      </div>
    </Setting>
  );
}
