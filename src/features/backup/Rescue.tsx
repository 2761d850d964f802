import { useMutation, useQuery } from "@tanstack/preact-query";
import { apiUrl } from "../../api/client.ts";
import { listSnapshots, restoreFile, restoreSnapshot, startAfresh } from "../../api/database.ts";
import { download } from "../../api/download.ts";
import { Button } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { BACKUP_HREF } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";
import { pickFiles } from "../../ui/pick-files.ts";
import { navigate } from "../../ui/router.ts";
import { Toaster } from "../../ui/Toaster.tsx";
import { showError } from "../../ui/toasts.ts";
import { Setting, SettingGroup } from "../settings/Setting.tsx";

/** What can be done with a database that does not open. */
export function Rescue({ isDamaged }: { isDamaged: boolean }) {
  return (
    <div class="rescue">
      <SettingGroup title={t("Keep what is there")}>
        <Setting title={t("The raw file")} detail={t("Your database as it is, for safe keeping or for a repair tool.")}>
          <Button onClick={() => download(apiUrl("database"), showError)}>{t("Download")}</Button>
        </Setting>
      </SettingGroup>
      {isDamaged && <WaysOn />}
      <Toaster />
    </div>
  );
}

function WaysOn() {
  const { data: snapshots } = useQuery({ queryKey: ["snapshots"], queryFn: listSnapshots, staleTime: 0 });
  const last = snapshots?.find(({ cause }) => cause !== "DAMAGE");
  const { mutate, isPending } = useMutation({ mutationFn: (act: () => Promise<unknown>) => act(), onError: showError });
  const pick = () => pickFiles(([file]) => file && mutate(() => restoreFile(file)), {});

  function startAndImport(): Promise<unknown> {
    navigate(BACKUP_HREF);
    return startAfresh();
  }

  return (
    <>
      <SettingGroup title={t("Carry on")}>
        <Setting
          title={t("The last snapshot")}
          detail={last ? formatMoment(new Date(last.createTime)) : t("There is none on this device.")}
        >
          {last && (
            <Button busy={isPending} onClick={() => mutate(() => restoreSnapshot(last))}>
              {t("Restore it")}
            </Button>
          )}
        </Setting>
        <Setting title={t("An export or a backup folder")} detail={t("Start with an empty Satchel, and import it.")}>
          <Button busy={isPending} onClick={() => mutate(startAndImport)}>
            {t("Start and import")}
          </Button>
        </Setting>
        <Setting title={t("An SQLite file")} detail={t("One that you downloaded earlier, or have repaired.")}>
          <Button busy={isPending} onClick={pick}>
            {t("Choose a database")}
          </Button>
        </Setting>
      </SettingGroup>
      <p class="hint">{t("Whichever you choose, the damaged file and your attachments stay on this device.")}</p>
    </>
  );
}
