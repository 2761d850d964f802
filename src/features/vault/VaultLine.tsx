import "./vault.css";
import { LockKeyhole, LockKeyholeOpen } from "lucide-preact";
import { hasVault, isUnlocked } from "../../api/vault-status.ts";
import { drawerOpen } from "../../ui/page/drawer.ts";
import { lockCommand } from "./entries.tsx";

export function VaultLine() {
  if (!hasVault.value) return null;
  const { label, run } = lockCommand();

  function act(): void {
    drawerOpen.value = false;
    run();
  }

  return (
    <button
      type="button"
      class={isUnlocked.value ? "sidebar-link vault-line open" : "sidebar-link vault-line"}
      onClick={act}
    >
      {isUnlocked.value ? <LockKeyholeOpen /> : <LockKeyhole />}
      <span class="clip">{label}</span>
    </button>
  );
}
