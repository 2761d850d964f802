import { useSignal } from "@preact/signals";
import { Archive, ArchiveRestore, KeyRound, Shield, ShieldOff, Smartphone, Trash2 } from "lucide-preact";
import type { Credentials } from "../../../worker/contract/auth.ts";
import { MAX_PAGE_SIZE } from "../../../worker/contract/limits.ts";
import type { User, UserPage } from "../../../worker/contract/users.ts";
import { call } from "../../api/client.ts";
import { changeResource, nameOf, useResource } from "../../api/people.ts";
import { can, me } from "../../api/session.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { t } from "../../ui/i18n.ts";
import { Menu, type MenuItem } from "../../ui/Menu.tsx";
import { actWithUndo, showError, showToast } from "../../ui/toasts.ts";
import { DeleteUserDialog } from "../account/DeleteUserDialog.tsx";
import { PasswordDialog } from "../account/PasswordDialog.tsx";
import { Avatar } from "../people/Avatar.tsx";
import { SettingGroup } from "../settings/Setting.tsx";
import { LoadError } from "../shell/LoadError.tsx";
import { Page } from "../shell/Page.tsx";

export function MembersPage() {
  const { data, error, refetch } = useResource<UserPage>(`users?pageSize=${MAX_PAGE_SIZE}`);
  const groups = Map.groupBy(data?.users ?? [], ({ state }) => state);
  const bar = (
    <>
      <span class="grow" />
      <Button variant="primary" onClick={() => openDialog(<NewMember />)}>
        {can("PROFILES") ? t("Add a profile") : t("Add a member")}
      </Button>
    </>
  );
  return (
    <Page title={can("PROFILES") ? t("Profiles") : t("Members")} back bar={bar}>
      {error && <LoadError error={error} retry={refetch} />}
      {(["NORMAL", "ARCHIVED"] as const).map(
        (state) =>
          groups.has(state) && (
            <SettingGroup
              key={state}
              title={state === "NORMAL" ? t("Active") : t("Archived: they cannot sign in, and their notes are kept")}
            >
              {groups.get(state)?.map((user) => (
                <Member key={user.name} user={user} />
              ))}
            </SettingGroup>
          ),
      )}
    </Page>
  );
}

function Member({ user }: { user: User }) {
  const isMe = user.name === me.value?.name;
  const facts = [`@${user.username}`, user.role === "ADMIN" && t("Admin"), isMe && t("You"), user.email];
  return (
    <div class="setting">
      <Avatar user={user} size={32} />
      <div class="setting-text">
        <h3 dir="auto">{nameOf(user)}</h3>
        <p class="hint">{facts.filter(Boolean).join(" · ")}</p>
      </div>
      {!isMe && <Menu label={t("Actions for {name}", { name: nameOf(user) })} items={() => commandsFor(user)} />}
    </div>
  );
}

async function commandsFor(user: User): Promise<MenuItem[]> {
  const patch = (body: Partial<User>) => changeResource("PATCH", user.name, { body });
  const change = (message: string, body: Partial<User>) => () =>
    actWithUndo(
      message,
      () => patch(body),
      () => patch(body.role ? { role: user.role } : { state: user.state }),
    );
  const values = { name: nameOf(user) };
  if (user.state === "ARCHIVED") {
    return [
      {
        label: t("Restore"),
        icon: ArchiveRestore,
        run: change(t("{name} can sign in again", values), { state: "NORMAL" }),
      },
      {
        label: t("Delete for good"),
        icon: Trash2,
        danger: true,
        run: () => openDialog(<DeleteUserDialog user={user} />),
      },
    ];
  }
  const { hasTotp } = await call<Credentials>("GET", `${user.name}/credentials`).catch(() => ({ hasTotp: false }));
  const disableTotp = () =>
    call("POST", `${user.name}/totp:disable`, { body: {} }).then(
      () => showToast({ message: t("Two-step sign-in is off for {name}", values) }),
      showError,
    );
  return [
    user.role === "ADMIN"
      ? {
          label: t("Remove as admin"),
          icon: ShieldOff,
          run: change(t("{name} is no longer an admin", values), { role: "USER" }),
        }
      : { label: t("Make admin"), icon: Shield, run: change(t("{name} is now an admin", values), { role: "ADMIN" }) },
    { label: t("Set password"), icon: KeyRound, run: () => openDialog(<PasswordDialog user={user} />) },
    ...(hasTotp ? [{ label: t("Turn off two-step sign-in"), icon: Smartphone, run: disableTotp }] : []),
    {
      label: t("Archive|verb"),
      icon: Archive,
      danger: true,
      run: change(t("{name} is archived", values), { state: "ARCHIVED" }),
    },
  ];
}

function NewMember() {
  const [username, displayName, password] = [useSignal(""), useSignal(""), useSignal("")];
  const isProfile = can("PROFILES");
  const add = () =>
    changeResource("POST", "users", {
      body: { username: username.value.trim(), displayName: displayName.value.trim(), password: password.value },
    });
  return (
    <FormDialog title={isProfile ? t("New profile") : t("New member")} action={t("Add")} onSubmit={add}>
      <Field
        label={t("Username")}
        value={username}
        maxLength={36}
        autocapitalize="off"
        placeholder={t("Letters, digits and hyphens")}
        required
        autofocus
      />
      <Field label={t("Name")} value={displayName} maxLength={200} />
      <Field
        label={isProfile ? t("Password, if you want one") : t("Password")}
        type="password"
        value={password}
        autocomplete="new-password"
        required={!isProfile}
      />
    </FormDialog>
  );
}
