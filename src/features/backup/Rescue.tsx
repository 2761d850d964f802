import { useMutation, useQuery } from "@tanstack/preact-query";
import { apiUrl } from "../../api/client.ts";
import { listSnapshots, restoreFile, restoreSnapshot, salvageDatabase, startAfresh } from "../../api/database.ts";
import { download } from "../../api/download.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { BACKUP_HREF } from "../../ui/href.ts";
import { showLayer } from "../../ui/layer.ts";
import { pickFiles } from "../../ui/pick-files.ts";
import { navigate } from "../../ui/router.ts";
import { FindingsList } from "../../ui/settings/FindingsList.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { Toaster } from "../../ui/Toaster.tsx";
import { showError } from "../../ui/toasts.ts";

/** What can be done with a database that does not open. */
export function Rescue({ isDamaged }: { isDamaged: boolean }) {
  return (
    <div class="rescue">
      <SettingGroup title={t("Keep what is there")}>
        <Setting title={t("The raw file")} detail={t("Your database as it is, for safe keeping or for a repair tool.")}>
          <Button onClick={() => download(apiUrl("GET database"), showError)}>{t("Download")}</Button>
        </Setting>
      </SettingGroup>
      {isDamaged && <WaysOn />}
      <Toaster />
    </div>
  );
}

async function salvage(): Promise<void> {
  const { losses, lossesInfo } = await salvageDatabase();
  showLayer((close) => (
    <Dialog title={t("Your notes are salvaged")} onClose={() => close()}>
      <p>
        {losses.length > 0
          ? t("These could not be read. A search for #salvaged finds the notes that have lost something.")
          : t("Nothing was found to be lost.")}
      </p>
      {losses.length > 0 && <FindingsList problems={losses} problemsInfo={lossesInfo} />}
    </Dialog>
  ));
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
          title={t("All that can be read")}
          detail={t("Satchel copies it into a new database, and lists what is lost.")}
        >
          <Button busy={isPending} onClick={() => mutate(salvage)}>
            {t("Salvage")}
          </Button>
        </Setting>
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
