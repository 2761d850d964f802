import { useMutation, useQuery } from "@tanstack/preact-query";
import type { StorageUse } from "../../../worker/contract/instance.ts";
import { refreshBackupStatus } from "../../api/backup.ts";
import { queryClient } from "../../api/cache.ts";
import { call } from "../../api/client.ts";
import { offlineReady } from "../../api/host.ts";
import { can, hasOthers } from "../../api/session.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { plural, t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { formatBytes } from "../../ui/formats.ts";
import { Page } from "../../ui/page/Page.tsx";
import { AcceptDamage } from "../../ui/settings/AcceptDamage.tsx";
import { FindingsList } from "../../ui/settings/FindingsList.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { KeepingSetting } from "../safekeeping/KeepingSetting.tsx";

export function StoragePage() {
  const { data: use, refetch: refetchUse } = useQuery({
    queryKey: [SUMMARY_KEY, "storage"],
    queryFn: () => call("GET storage"),
  });

  return (
    <Page title={t("Storage")} back>
      {can("DEVICE_STORAGE") && <InThisBrowser />}
      <SettingGroup title={can("LINKED") ? t("On this device") : hasOthers() ? t("Everyone’s data") : t("Your data")}>
        <Setting
          title={t("Notes")}
          detail={
            use &&
            plural(use.noteCount, "{count} note, {size}", "{count} notes, {size}", {
              size: formatBytes(use.databaseBytes),
            })
          }
        />
        <Setting
          title={t("Files")}
          detail={
            use &&
            plural(use.attachmentCount, "{count} file, {size}", "{count} files, {size}", {
              size: formatBytes(use.fileBytes),
            })
          }
        >
          <a class="button outline" href="#/files?kind=unused">
            {t("Show unused")}
          </a>
        </Setting>
        <IntegrityCheck known={use?.damage} onDone={refetchUse} />
        <Compact
          use={use}
          onDone={() => Promise.all([queryClient.invalidateQueries({ queryKey: ["storage"] }), refetchUse()])}
        />
      </SettingGroup>
    </Page>
  );
}

function InThisBrowser() {
  const { data: storage } = useQuery({
    queryKey: ["storage"],
    queryFn: () => navigator.storage.estimate(),
    staleTime: 0,
  });
  const { usage = 0, quota = 0 } = storage ?? {};

  return (
    <SettingGroup title={t("In this browser")}>
      <Setting
        title={t("Space used")}
        detail={storage && t("{used} of {quota}", { used: formatBytes(usage), quota: formatBytes(quota) })}
      />
      <KeepingSetting />
      <Setting
        title={t("Offline use")}
        detail={
          offlineReady.value ? t("All of Satchel is stored on this device.") : t("Satchel is still being stored.")
        }
      />
    </SettingGroup>
  );
}

function IntegrityCheck({ known, onDone }: { known: StorageUse["damage"]; onDone(): unknown }) {
  const check = useMutation({
    mutationFn: () => call("POST storage:check"),
    onSettled: () => void Promise.all([onDone(), refreshBackupStatus()]),
  });
  const { ok, mendedCount } = check.data ?? {};
  const findings = check.data ?? known;
  const detail = (
    <>
      {mendedCount && (
        <p>
          {plural(
            mendedCount,
            "{count} damaged file was fetched again from the server.",
            "{count} damaged files were fetched again from the server.",
          )}
        </p>
      )}
      {ok && !mendedCount && t("No damage found.")}
      {findings && !ok && <FindingsList {...findings} />}
      {!findings && t("Read the whole database, and look for damage and missing files.")}
    </>
  );
  async function accept(): Promise<void> {
    await call("POST storage:acceptDamage");
    check.reset();
    await Promise.all([onDone(), refreshBackupStatus()]);
  }
  return (
    <>
      <Setting title={t("Integrity")} detail={check.error?.message ?? detail}>
        <Button busy={check.isPending} onClick={() => check.mutate()}>
          {check.isPending ? t("Checking…") : t("Check now")}
        </Button>
      </Setting>
      {known?.hasDamagedTexts && <AcceptDamage accept={accept} />}
    </>
  );
}

function Compact({ use, onDone }: { use?: StorageUse; onDone(): unknown }) {
  const total = (of?: StorageUse) => (of ? of.databaseBytes + of.fileBytes : 0);
  const compact = useMutation({
    mutationFn: async () => Math.max(0, total(use) - total(await call("POST storage:compact"))),
    onSettled: onDone,
  });
  const outcome = compact.data === undefined ? undefined : t("{size} given back.", { size: formatBytes(compact.data) });
  return (
    <Setting
      title={t("Compact")}
      detail={compact.error?.message ?? outcome ?? t("Give back the space that erased notes and files took.")}
    >
      <Button busy={compact.isPending} onClick={() => compact.mutate()}>
        {compact.isPending ? t("Compacting…") : t("Compact now")}
      </Button>
    </Setting>
  );
}
