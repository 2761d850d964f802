import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { InstanceGeneral, NoteLimits, StorageSetting } from "../../../worker/contract/instance-settings.ts";
import { MAX_CONTENT_BYTES, MAX_FILE_BYTES } from "../../../worker/contract/limits.ts";
import { inOrder } from "../../api/in-order.ts";
import { getInstanceSetting, patchInstanceSetting, useInstanceSetting } from "../../api/people.ts";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { Setting, SettingGroup, Switch } from "../../ui/settings/Setting.tsx";
import { FileStorage, saveStorage } from "./FileStorage.tsx";
import { Providers } from "./Providers.tsx";

const KILOBYTE = 1024;

const saveGeneral = (generalSetting: InstanceGeneral) => patchInstanceSetting("GENERAL", { generalSetting });

export function InstancePage() {
  const queries = [useInstanceSetting("GENERAL"), useInstanceSetting("MEMO_RELATED"), useInstanceSetting("STORAGE")];
  const general = queries[0]?.data?.generalSetting;
  const limits = queries[1]?.data?.memoRelatedSetting;
  const storage = queries[2]?.data?.storageSetting;
  const error = queries.find(({ error }) => error)?.error;
  return (
    <Page title={t("Rules")} back>
      {error && <LoadError error={error} retry={() => queries.map(({ refetch }) => refetch())} />}
      {!error && general && limits && storage && (
        <>
          <SettingGroup title={t("General")}>
            <Setting title={t("Title")} detail={general.customProfile.title || "Satchel"}>
              <Button onClick={() => openDialog(<TitleDialog general={general} />)}>{t("Edit title")}</Button>
            </Setting>
            <Setting
              title={t("Limits and reactions")}
              detail={t("Notes up to {note} kB, files up to {file} MB. {reactions}", {
                note: Math.round(limits.contentLengthLimit / KILOBYTE),
                file: Number(storage.uploadSizeLimitMb),
                reactions: limits.reactions.join(" "),
              })}
            >
              <Button onClick={() => openDialog(<LimitsDialog limits={limits} storage={storage} />)}>
                {t("Edit limits")}
              </Button>
            </Setting>
          </SettingGroup>
          <Permissions general={general} />
          {can("SSO") && <Providers />}
          {can("S3") && <FileStorage storage={storage} />}
        </>
      )}
    </Page>
  );
}

function Permissions({ general }: { general: InstanceGeneral }) {
  const enqueue = useMemo(inOrder, []);
  // The setting is saved whole, so each change starts from what is stored by then.
  const change = (fields: Partial<InstanceGeneral>) =>
    enqueue(async () => {
      const { generalSetting = general } = await getInstanceSetting("GENERAL");
      await saveGeneral({ ...generalSetting, ...fields });
    });
  const allowing = (field: keyof InstanceGeneral & `disallow${string}`) => ({
    checked: !general[field],
    onChange: (isAllowed: boolean) => change({ [field]: !isAllowed }),
  });
  return (
    <SettingGroup title={t("Who may do what")}>
      {can("SESSIONS") && (
        <>
          <Switch
            title={t("Sign-up")}
            detail={t("Anyone who can reach this server can make an account.")}
            {...allowing("disallowUserRegistration")}
          />
          <Switch
            title={t("Password sign-in")}
            detail={t("Without it, members need a provider. Admins always have it.")}
            {...allowing("disallowPasswordAuth")}
          />
          <Switch
            title={t("Public access")}
            detail={t("Public notes, profiles and feeds can be read without signing in.")}
            checked={!!general.publicAccess}
            onChange={(publicAccess) => change({ publicAccess })}
          />
        </>
      )}
      <Switch title={t("Changing one’s username")} {...allowing("disallowChangeUsername")} />
      <Switch title={t("Changing one’s name")} {...allowing("disallowChangeNickname")} />
    </SettingGroup>
  );
}

function TitleDialog({ general }: { general: InstanceGeneral }) {
  const title = useSignal(general.customProfile.title);
  const description = useSignal(general.customProfile.description);
  const save = () =>
    saveGeneral({
      ...general,
      customProfile: { ...general.customProfile, title: title.value.trim(), description: description.value },
    });
  return (
    <FormDialog title={t("Title")} action={t("Save")} onSubmit={save}>
      <Field label={t("Title")} value={title} maxLength={100} placeholder="Satchel" autofocus />
      {can("SESSIONS") && <Field label={t("A line for the sign-in page")} value={description} maxLength={1000} />}
    </FormDialog>
  );
}

function LimitsDialog({ limits, storage }: { limits: NoteLimits; storage: StorageSetting }) {
  const note = useSignal(String(Math.round(limits.contentLengthLimit / KILOBYTE)));
  const file = useSignal(storage.uploadSizeLimitMb);
  const reactions = useSignal(limits.reactions.join(" "));

  async function save(): Promise<void> {
    const memoRelatedSetting = {
      ...limits,
      contentLengthLimit: Number(note.value) * KILOBYTE,
      reactions: reactions.value.match(/\S+/g) ?? [],
    };
    await patchInstanceSetting("MEMO_RELATED", { memoRelatedSetting });
    await saveStorage({ ...storage, uploadSizeLimitMb: file.value });
  }

  return (
    <FormDialog title={t("Limits and reactions")} action={t("Save")} onSubmit={save}>
      <Field
        label={t("Longest note, in kB")}
        type="number"
        value={note}
        min={8}
        max={MAX_CONTENT_BYTES / KILOBYTE}
        required
        autofocus
      />
      <Field
        label={t("Largest file, in MB")}
        type="number"
        value={file}
        min={1}
        max={MAX_FILE_BYTES / KILOBYTE ** 2}
        required
      />
      <Field label={t("Reactions, with spaces between")} value={reactions} />
    </FormDialog>
  );
}
