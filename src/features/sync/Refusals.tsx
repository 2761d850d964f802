import { useEffect } from "preact/hooks";
import type { Refusal, RefusalList } from "../../../worker/contract/sync.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { Button } from "../../ui/Button.tsx";
import { noteHref } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";
import { showError, showToast } from "../../ui/toasts.ts";
import { LoadFailure } from "../settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../settings/Setting.tsx";

export function Refusals({ count }: { count: number }) {
  const query = useResource<RefusalList>("sync/refusals");
  useEffect(() => void query.refetch(), [count]);
  return (
    <SettingGroup title={t("Changes that the server refused")}>
      <LoadFailure query={query} />
      {query.data?.refusals.map((refusal) => (
        <RefusalRow key={refusal.name} {...refusal} />
      ))}
    </SettingGroup>
  );
}

const withdrawals = () => ({
  REVERT: {
    action: t("Revert"),
    advice: t("Edit it to try again, or revert to the server’s version. A note’s text stays in its history."),
    outcome: t("This device takes the server’s version."),
  },
  DETACH: {
    action: t("Make it a note"),
    advice: t("The comment can stay as a private note."),
    outcome: t("The comment is now a private note."),
  },
});

function RefusalRow({ name, kind, label, memo, reason, withdrawal }: Refusal) {
  const way = withdrawal && withdrawals()[withdrawal];
  const withdraw = (message: string) =>
    changeResource("POST", `${name}:withdraw`).then(() => showToast({ message }), showError);
  const detail = (
    <>
      <p class="error">{reason}</p>
      {way?.advice ?? t("It stays on this device. Edit it to try again, or delete it.")}
    </>
  );
  return (
    <Setting title={label ? t("{label} ({kind})", { label, kind: t(kind) }) : t(kind)} detail={detail}>
      <div class="chips">
        {memo && (
          <a class="button outline" href={noteHref(memo)}>
            {t("Open the note")}
          </a>
        )}
        {way && <Button onClick={() => withdraw(way.outcome)}>{way.action}</Button>}
      </div>
    </Setting>
  );
}
