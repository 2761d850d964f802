import { useSignal } from "@preact/signals";
import type { User } from "../../../worker/contract/users.ts";
import { queryClient } from "../../api/cache.ts";
import { call } from "../../api/client.ts";
import { hasOthers, USER_KEY } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Avatar } from "../../ui/Avatar.tsx";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { pickFiles } from "../../ui/pick-files.ts";
import { Setting } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";

const AVATAR_SIZE = 256;

export const ProfileSetting = ({ user }: { user: User }) => (
  <Setting
    title={user.displayName || t("Profile")}
    detail={[user.email, user.description].filter(Boolean).join(" · ") || t("Your name, as the author of your notes.")}
  >
    <Button onClick={() => openDialog(<ProfileDialog user={user} />)}>{t("Edit profile")}</Button>
  </Setting>
);

function ProfileDialog({ user }: { user: User }) {
  const displayName = useSignal(user.displayName);
  const username = useSignal(user.username);
  const email = useSignal(user.email);
  const description = useSignal(user.description);
  const avatarUrl = useSignal(user.avatarUrl);

  async function save(): Promise<void> {
    const names = { displayName: displayName.value.trim(), username: username.value.trim() };
    const saved = await call("PATCH users/{username}", {
      name: user.name,
      body: { ...names, email: email.value, description: description.value, avatarUrl: avatarUrl.value },
    });
    if (saved.name === user.name) return;
    // Everything that was read names its author, and is asked for, by the old name.
    queryClient.setQueryData([USER_KEY, "me"], saved);
    await queryClient.invalidateQueries();
  }

  async function takePicture([file]: File[]): Promise<void> {
    if (file) avatarUrl.value = await squareOf(file);
  }

  const pick = () => pickFiles((files) => takePicture(files).catch(showError), { accept: "image/*" });

  return (
    <FormDialog title={t("Profile")} action={t("Save")} onSubmit={save}>
      <div class="chips">
        <Avatar user={{ ...user, avatarUrl: avatarUrl.value }} size={56} />
        <Button onClick={pick}>{t("Choose a picture")}</Button>
        {avatarUrl.value && (
          <Button
            variant="quiet"
            onClick={() => {
              avatarUrl.value = "";
            }}
          >
            {t("Remove")}
          </Button>
        )}
      </div>
      <Field label={t("Name")} value={displayName} maxLength={200} autofocus />
      {hasOthers() && <Field label={t("Username")} value={username} maxLength={36} autocapitalize="off" required />}
      <Field label={t("E-mail")} value={email} type="email" />
      <Field label={t("About you")} value={description} maxLength={2000} />
    </FormDialog>
  );
}

/** The middle of a picture, small, and without the metadata that it came with. */
async function squareOf(file: File): Promise<string> {
  const image = await createImageBitmap(file).catch(() =>
    Promise.reject(new Error(t("This file is not a picture that the browser can read."))),
  );
  const side = Math.min(image.width, image.height);
  const canvas = Object.assign(document.createElement("canvas"), { width: AVATAR_SIZE, height: AVATAR_SIZE });
  canvas
    .getContext("2d")
    ?.drawImage(image, (image.width - side) / 2, (image.height - side) / 2, side, side, 0, 0, AVATAR_SIZE, AVATAR_SIZE);
  return canvas.toDataURL("image/webp", 0.9);
}
