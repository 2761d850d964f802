import { focusOrGoHome } from "../../ui/page/focus-or-go-home.ts";

export const EDITOR_FIELD = ":is(textarea, .cm-content)";

/** Puts the cursor into the composer. */
export const compose = () => focusOrGoHome(`.composer ${EDITOR_FIELD}`);
