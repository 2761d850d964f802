import type { PausedAccess as Paused } from "../../../worker/contract/paused-access.ts";
import type { User } from "../../../worker/contract/users.ts";
import { changeResource, usePausedAccess } from "../../api/people.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { t } from "../../ui/i18n.ts";
import { showError } from "../../ui/toasts.ts";
import { Setting, SettingGroup } from "../settings/Setting.tsx";

const typeNames = () => ({
  TOKEN: t("Token"),
  DEVICE: t("Linked device"),
  LINK: t("Secret link"),
  WEBHOOK: t("Webhook"),
});

export function PausedAccess({ user }: { user: User }) {
  const paused = usePausedAccess(user);
  if (paused.length === 0) return null;
  return (
    <SettingGroup title={t("Off since the server was restored")}>
      <Setting
        title={t("Turn on only what you still trust")}
        detail={t(
          "The server’s data was restored or copied, so it may have things that you revoked later. Check your shared notes and your password too: they are as they were when the copy was made.",
        )}
      />
      {paused.map((access) => (
        <PausedRow key={access.name} {...access} />
      ))}
    </SettingGroup>
  );
}

function PausedRow({ name, type, label, createTime }: Paused) {
  const typeName = typeNames()[type];
  return (
    <Setting title={label || typeName} detail={`${typeName} · ${formatMoment(new Date(createTime))}`}>
      <div class="chips">
        <Button onClick={() => changeResource("POST", `${name}:resume`).catch(showError)}>{t("Turn on")}</Button>
        <Button onClick={() => changeResource("DELETE", name).catch(showError)}>{t("Revoke")}</Button>
      </div>
    </Setting>
  );
}
