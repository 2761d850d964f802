import { type Signal, useSignal } from "@preact/signals";
import type { StorageSetting } from "../../../worker/contract/instance-settings.ts";
import { call } from "../../api/client.ts";
import { patchInstanceSetting } from "../../api/people.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";

export const saveStorage = (storageSetting: StorageSetting) => patchInstanceSetting("STORAGE", { storageSetting });

export function FileStorage({ storage }: { storage: StorageSetting }) {
  const bucket = storage.storageType === "S3" && storage.s3Config?.bucket;
  return (
    <SettingGroup title={t("Files")}>
      <Setting
        title={bucket ? t("New files go to the bucket “{bucket}”", { bucket }) : t("New files go to the server’s disk")}
        detail={t("Those that are stored stay where they are, and stay readable.")}
      >
        <div class="chips">
          {bucket && (
            <Button onClick={() => saveStorage({ ...storage, storageType: "LOCAL" }).catch(showError)}>
              {t("Use the disk")}
            </Button>
          )}
          <Button onClick={() => openDialog(<BucketDialog storage={storage} />)}>
            {bucket ? t("Edit bucket") : t("Use S3")}
          </Button>
        </div>
      </Setting>
    </SettingGroup>
  );
}

function BucketDialog({ storage }: { storage: StorageSetting }) {
  const old = storage.s3Config;
  const endpoint = useSignal(old?.endpoint ?? "");
  const region = useSignal(old?.region ?? "");
  const bucket = useSignal(old?.bucket ?? "");
  const keyId = useSignal(old?.accessKeyId ?? "");
  const secret = useSignal("");
  const usePathStyle = useSignal(old?.usePathStyle ?? true);
  const proxyDownloads = useSignal(!!old?.proxyDownloads);

  async function save(): Promise<void> {
    const s3Config = {
      endpoint: endpoint.value.trim(),
      region: region.value.trim(),
      bucket: bucket.value.trim(),
      accessKeyId: keyId.value.trim(),
      accessKeySecret: secret.value.trim(),
      insecureSkipTlsVerify: !!old?.insecureSkipTlsVerify,
      usePathStyle: usePathStyle.value,
      proxyDownloads: proxyDownloads.value,
    };
    const storageSetting: StorageSetting = { ...storage, storageType: "S3", s3Config };
    await call("POST instance/settings/STORAGE:test", { body: { storageSetting } });
    await saveStorage(storageSetting);
  }

  return (
    <FormDialog title={t("S3 bucket")} action={t("Test and use")} onSubmit={save}>
      <Field label={t("Endpoint")} type="url" value={endpoint} placeholder="https://" required autofocus />
      <div class="row">
        <Field label={t("Bucket")} value={bucket} autocapitalize="off" required />
        <Field label={t("Region")} value={region} autocapitalize="off" placeholder="us-east-1" />
      </div>
      <Field label={t("Access key")} value={keyId} autocapitalize="off" required />
      <Field
        label={t("Secret key")}
        type="password"
        value={secret}
        placeholder={old ? t("Unchanged") : ""}
        required={!old}
      />
      <Tick label={t("The bucket’s name goes in the path, not the host")} state={usePathStyle} />
      <Tick label={t("Browsers cannot reach it: send files through this server")} state={proxyDownloads} />
    </FormDialog>
  );
}

const Tick = ({ label, state }: { label: string; state: Signal<boolean> }) => (
  <label class="row">
    <input
      type="checkbox"
      checked={state.value}
      onChange={() => {
        state.value = !state.value;
      }}
    />
    {label}
  </label>
);
