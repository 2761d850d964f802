import { useMutation, useQuery } from "@tanstack/preact-query";
import type { IntegrityReport } from "../../../worker/contract/instance.ts";
import { call } from "../../api/client.ts";
import { offlineReady } from "../../api/host.ts";
import { Button } from "../../ui/Button.tsx";
import { formatBytes, t } from "../../ui/i18n.ts";
import { showToast } from "../../ui/toasts.ts";
import { Setting, SettingGroup } from "./Setting.tsx";

async function readStorage() {
  const [{ usage = 0, quota = 0 }, persisted] = await Promise.all([
    navigator.storage.estimate(),
    navigator.storage.persisted(),
  ]);
  return { usage, quota, persisted };
}

export function StorageSettings() {
  const { data: storage, refetch } = useQuery({ queryKey: ["storage"], queryFn: readStorage, staleTime: 0 });

  async function askAgain(): Promise<void> {
    if (await navigator.storage.persist()) refetch();
    else showToast({ message: t("The browser said no. It usually agrees once Satchel is installed.") });
  }

  return (
    <SettingGroup title={t("Storage")}>
      <Setting
        title={t("Space used")}
        detail={
          storage && t("{used} of {quota}", { used: formatBytes(storage.usage), quota: formatBytes(storage.quota) })
        }
      />
      <Setting
        title={t("Kept for good")}
        detail={
          storage?.persisted
            ? t("The browser has promised to keep your notes. Clearing this site’s data still erases them.")
            : t("The browser has not promised to keep your notes if the device runs out of space.")
        }
      >
        {storage?.persisted === false && <Button onClick={askAgain}>{t("Ask the browser")}</Button>}
      </Setting>
      <Setting
        title={t("Offline use")}
        detail={
          offlineReady.value ? t("All of Satchel is stored on this device.") : t("Satchel is still being stored.")
        }
      />
      <IntegrityCheck />
    </SettingGroup>
  );
}

function IntegrityCheck() {
  const check = useMutation({ mutationFn: () => call<IntegrityReport>("POST", "storage:check") });
  const outcome = check.data?.ok ? t("No damage found.") : check.data?.problems.join(" ");
  return (
    <Setting
      title={t("Integrity")}
      detail={check.error?.message ?? outcome ?? t("Read the whole database, to look for damage.")}
    >
      <Button disabled={check.isPending} onClick={() => check.mutate()}>
        {check.isPending ? t("Checking…") : t("Check now")}
      </Button>
    </Setting>
  );
}
