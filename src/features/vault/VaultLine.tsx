import "./vault.css";
import { LockKeyhole, LockKeyholeOpen } from "lucide-preact";
import { hasVault, isUnlocked } from "../../api/vault.ts";
import { lockCommand } from "./commands.ts";

export function VaultLine() {
  if (!hasVault.value) return null;
  const { label, run } = lockCommand();
  return (
    <button
      type="button"
      class={isUnlocked.value ? "sidebar-link vault-line open" : "sidebar-link vault-line"}
      onClick={run}
    >
      {isUnlocked.value ? <LockKeyholeOpen /> : <LockKeyhole />}
      <span class="clip">{label}</span>
    </button>
  );
}
