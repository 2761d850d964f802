import { openDialog } from "../../ui/dialogs.ts";
import { lazy } from "../../ui/lazy.tsx";
import type { ViewDraft } from "./ViewDialog.tsx";

const ViewDialog = lazy(async () => (await import("./ViewDialog.tsx")).ViewDialog);

export const openViewDialog = (view: ViewDraft) => openDialog(<ViewDialog view={view} />);
