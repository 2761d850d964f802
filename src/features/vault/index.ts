import { isSessionKnown } from "../../api/session.ts";
import { vaultStatus } from "../../api/vault-status.ts";
import { composerControls, noteCommands } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, screens, settingsRows, sidebarStatus, watchers } from "../../ui/registries.ts";

const VaultPage = lazy(async () => (await import("./VaultPage.tsx")).VaultPage);
const VaultLine = lazy(async () => (await import("./VaultLine.tsx")).VaultLine);
const ProtectToggle = lazy(async () => (await import("./ProtectToggle.tsx")).ProtectToggle);

screens.add({ path: "/settings/protected", when: isSessionKnown, Screen: VaultPage });
sidebarStatus.add({ order: 20, when: () => vaultStatus.value, Component: VaultLine });
composerControls.add({
  order: 10,
  when: ({ draft }) => vaultStatus.value && !draft.commentOn,
  Component: ProtectToggle,
});
watchers.add({ needs: "device", start: async () => (await import("./watch-vault.ts")).watchVault() });

const entries = () => import("./entries.tsx");

commands.add(entries);
noteCommands.add(entries);
settingsRows.add(entries);
