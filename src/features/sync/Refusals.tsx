import { useEffect } from "preact/hooks";
import type { Refusal } from "../../../worker/contract/sync.ts";
import { changeResource, useResource } from "../../api/people.ts";
import { t, tMessage } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { noteHref } from "../../ui/href.ts";
import { LoadFailure } from "../../ui/settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError, showToast } from "../../ui/toasts.ts";

export function Refusals({ count }: { count: number }) {
  const query = useResource("GET sync/refusals");
  useEffect(() => {
    query.refetch();
  }, [count]);
  return (
    <SettingGroup title={t("Changes that the server refused")}>
      <LoadFailure query={query} />
      {query.data?.refusals.map((refusal) => (
        <RefusalRow key={refusal.name} {...refusal} />
      ))}
    </SettingGroup>
  );
}

const kindNames = (): Record<string, string> => ({
  note: t("Note"),
  filing: t("Place in the tree"),
  attachment: t("File"),
  revision: t("Earlier version"),
  reaction: t("Reaction"),
  view: t("Saved view"),
  user: t("Profile"),
  setting: t("Setting"),
  notification: t("Notification"),
});

function adviceFor({ kind, withdrawal }: Refusal): string {
  if (!withdrawal) return t("It stays on this device. Edit it to try again, or delete it.");
  if (withdrawal === "DETACH") return t("The comment can stay as a private note.");
  return kind === "note"
    ? t("Edit it to try again, or revert to the server’s version. Your text then stays in its history.")
    : t("Reverting takes the server’s version, or removes it from this device if the server has none.");
}

function RefusalRow(refusal: Refusal) {
  const { kind, label, memo, reasonInfo, withdrawal } = refusal;
  const kindName = kindNames()[kind] ?? kind;
  const detail = (
    <>
      <p class="error">{tMessage(reasonInfo)}</p>
      {adviceFor(refusal)}
    </>
  );
  return (
    <Setting title={label ? t("{kind}: {label}", { kind: kindName, label }) : kindName} detail={detail}>
      <div class="chips">
        {memo && (
          <a class="button outline" href={noteHref(memo)}>
            {t("Open the note")}
          </a>
        )}
        {withdrawal && (
          <Button onClick={() => withdraw(refusal)}>
            {withdrawal === "REVERT" ? t("Revert") : t("Make it a note")}
          </Button>
        )}
      </div>
    </Setting>
  );
}

/** Asks first about a file, because this device may have its only copy. */
function withdraw({ name, kind, label, withdrawal }: Refusal): void {
  const message = withdrawal === "DETACH" ? t("The comment is now a private note.") : t("Change reverted");
  const run = () => changeResource("POST sync/refusals/{id}:withdraw", { name }).then(() => showToast({ message }));
  if (kind === "attachment") {
    openDialog(
      <FormDialog title={t("Revert “{label}”?", { label })} action={t("Revert")} danger onSubmit={run}>
        <p>{t("If the server does not have this file, it is erased for good. Download it first to keep it.")}</p>
      </FormDialog>,
    );
  } else run().catch(showError);
}
