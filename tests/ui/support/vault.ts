import { submit } from "./app.tsx";

export const PASSPHRASE = "correct horse battery";

export const setUp = (core) => core.post("vault:setup", { passphrase: PASSPHRASE });
export const unlockInDialog = () => submit("Unlock protected notes", { Passphrase: PASSPHRASE });
export const unlockElsewhere = (core) => core.post("vault:unlock", { passphrase: PASSPHRASE });

/** Sets the vault up with one protected note, and gives its name. */
export async function secretNote(core, fields = {}) {
  await setUp(core);
  return (
    await core.post("memos?memoId=diary&fileUnder=root", {
      title: "SECRET title",
      content: "SECRET text",
      protected: true,
      ...fields,
    })
  ).name;
}
