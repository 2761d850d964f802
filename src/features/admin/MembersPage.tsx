import { useSignal } from "@preact/signals";
import {
  Archive,
  ArchiveRestore,
  KeyRound,
  MonitorSmartphone,
  Shield,
  ShieldOff,
  Smartphone,
  Trash2,
} from "lucide-preact";
import { MAX_PAGE_SIZE } from "../../../worker/contract/limits.ts";
import type { User } from "../../../worker/contract/users.ts";
import { call } from "../../api/client.ts";
import { changeResource, nameOf, useResource } from "../../api/people.ts";
import { can, me, ownName } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Avatar } from "../../ui/Avatar.tsx";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { Menu, type MenuItem } from "../../ui/Menu.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { SettingGroup } from "../../ui/settings/Setting.tsx";
import { actWithUndo, offerUndo, showError, showToast } from "../../ui/toasts.ts";
import { DeleteUserDialog } from "../account/DeleteUserDialog.tsx";
import { PasswordDialog } from "../account/PasswordDialog.tsx";
import { NewPasswordField } from "../sign-in/NewPasswordField.tsx";
import { needsProof, ProofDialog } from "../sign-in/Proof.tsx";
import { Invitations } from "./Invitations.tsx";
import { MemberAccess } from "./MemberAccess.tsx";
import { askToResume, InviteBackButton, PausedMembersAdvice } from "./PausedMembers.tsx";

const isWaiting = ({ paused, state }: User) => !!paused && state === "NORMAL";

export function MembersPage() {
  const { data, error, refetch } = useResource("GET users", { query: { pageSize: MAX_PAGE_SIZE } });
  const groups = Map.groupBy(data?.users ?? [], (user) => (isWaiting(user) ? "PAUSED" : user.state));
  const paused = groups.get("PAUSED");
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
      {paused && (
        <SettingGroup title={t("Paused since the server was restored")}>
          <PausedMembersAdvice users={paused} />
          {paused.map((user) => (
            <Member key={user.name} user={user} />
          ))}
        </SettingGroup>
      )}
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
      {can("SESSIONS") && <Invitations />}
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
      {isWaiting(user) && <InviteBackButton user={user} />}
      {!isMe && <Menu label={t("Actions for {name}", { name: nameOf(user) })} items={() => commandsFor(user)} />}
    </div>
  );
}

async function commandsFor(user: User): Promise<MenuItem[]> {
  const patch = (body: Partial<User>) => changeResource("PATCH users/{username}", { name: user.name, body });
  const values = { name: nameOf(user) };
  const restore = () =>
    actWithUndo(
      user.paused ? t("{name} is restored, and waits to be let in", values) : t("{name} can sign in again", values),
      () => patch({ state: "NORMAL" }),
      () => patch({ state: "ARCHIVED" }),
    );
  if (user.state === "ARCHIVED") {
    return [
      {
        label: t("Restore"),
        icon: ArchiveRestore,
        run: restore,
      },
      {
        label: t("Delete for good"),
        icon: Trash2,
        danger: true,
        run: () => openDialog(<DeleteUserDialog user={user} />),
      },
    ];
  }
  const { hasTotp } = await call("GET users/{username}/credentials", { name: user.name }).catch(() => ({
    hasTotp: false,
  }));
  async function disableTotp(currentPassword: string): Promise<void> {
    await call("POST users/{username}/totp:disable", { name: user.name, body: { currentPassword } });
    showToast({ message: t("Two-step sign-in is off for {name}", values) });
  }
  const askToDisableTotp = () =>
    openDialog(<ProofDialog title={t("Turn off two-step sign-in")} action={t("Turn off")} onProof={disableTotp} />);
  async function makeAdmin(currentPassword: string): Promise<void> {
    await changeResource("PATCH users/{username}", { name: user.name, body: { role: "ADMIN", currentPassword } });
    offerUndo(t("{name} is now an admin", values), () => patch({ role: "USER" }));
  }
  async function askToMakeAdmin(): Promise<void> {
    const own = await call("GET users/{username}/credentials", { name: await ownName() });
    if (!needsProof(own)) return makeAdmin("");
    openDialog(<ProofDialog title={t("Make {name} an admin", values)} action={t("Make admin")} onProof={makeAdmin} />);
  }
  const removeAdmin = () =>
    actWithUndo(t("{name} is no longer an admin", values), () => patch({ role: "USER" }), askToMakeAdmin);
  // What archiving ends does not come back, so the way back is not called Undo.
  async function archive(): Promise<void> {
    await patch({ state: "ARCHIVED" });
    showToast({
      message: can("PROFILES")
        ? t("{name} is archived", values)
        : t("{name} is archived. Their sessions, linked devices and access tokens have ended.", values),
      action: { label: t("Restore"), run: restore },
    });
  }
  const showAccess = () => openDialog(<MemberAccess user={user} />);
  return [
    user.role === "ADMIN"
      ? {
          label: t("Remove as admin"),
          icon: ShieldOff,
          run: removeAdmin,
        }
      : { label: t("Make admin"), icon: Shield, run: () => askToMakeAdmin().catch(showError) },
    user.paused
      ? { label: t("Let in with the old sign-in"), icon: KeyRound, run: () => askToResume([user]) }
      : { label: t("Set password"), icon: KeyRound, run: () => openDialog(<PasswordDialog user={user} />) },
    ...(can("SESSIONS")
      ? [{ label: t("Sessions, devices and tokens"), icon: MonitorSmartphone, run: showAccess }]
      : []),
    ...(hasTotp ? [{ label: t("Turn off two-step sign-in"), icon: Smartphone, run: askToDisableTotp }] : []),
    {
      label: t("Archive|verb"),
      icon: Archive,
      danger: true,
      run: () => archive().catch(showError),
    },
  ];
}

function NewMember() {
  const username = useSignal("");
  const displayName = useSignal("");
  const password = useSignal("");
  const isProfile = can("PROFILES");
  const add = () =>
    changeResource("POST users", {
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
      <NewPasswordField
        label={isProfile ? t("Password, if you want one") : t("Password")}
        value={password}
        required={!isProfile}
      />
    </FormDialog>
  );
}
