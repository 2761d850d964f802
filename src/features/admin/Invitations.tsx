import { useSignal } from "@preact/signals";
import { changeResource, useResource } from "../../api/people.ts";
import { serverAddress } from "../../api/server-address.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { LoadFailure } from "../../ui/settings/LoadFailure.tsx";
import { Setting, SettingGroup } from "../../ui/settings/Setting.tsx";
import { RevokeButton } from "../account/AccessLists.tsx";
import { SecretDialog } from "../account/Secret.tsx";

export function Invitations() {
  const query = useResource("GET invitations");
  return (
    <SettingGroup title={t("Invitations")}>
      <Setting title={t("Invite someone")} detail={t("Send a link with which one person makes their own account.")}>
        <Button onClick={() => openDialog(<InvitationDialog />)}>{t("New invitation")}</Button>
      </Setting>
      <LoadFailure query={query} />
      {query.data?.invitations.map(({ name, description, expireTime }) => {
        const title = description || t("Invitation");
        return (
          <Setting key={name} title={title} detail={t("Until {time}", { time: formatMoment(new Date(expireTime)) })}>
            <RevokeButton title={title} revoke={() => changeResource("DELETE invitations/{id}", { name })} />
          </Setting>
        );
      })}
    </SettingGroup>
  );
}

export const InvitationLink = ({ title, secret }: { title: string; secret: string }) => (
  <SecretDialog
    title={title}
    advice={t("Copy this link now: it is not shown again. It works once, within a week.")}
    // After the `#`, it reaches no proxy's log.
    secret={serverAddress(`#/?invitation=${secret}`)}
  />
);

function InvitationDialog() {
  const description = useSignal("");

  async function create() {
    const body = { description: description.value.trim() };
    const { secret } = await changeResource("POST invitations", { body });
    return <InvitationLink title={t("Invitation")} secret={secret} />;
  }

  return (
    <FormDialog title={t("New invitation")} action={t("Create")} onSubmit={create}>
      <Field label={t("Who it is for")} value={description} maxLength={200} autofocus />
    </FormDialog>
  );
}
