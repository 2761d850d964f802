export { showRecoveryKey } from "./RecoveryKeyDialog.tsx";
export { SetupDialog } from "./SetupDialog.tsx";
export { UnlockDialog } from "./UnlockDialog.tsx";
