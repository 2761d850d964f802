import type { Change } from "../../../contract/events.ts";
import { hook } from "../../kernel/store/hooks.ts";

/**
 * For an entity that a note's readers see with it, and whose id begins with `{note id}/`. The handler gives the type of the
 * event that tells them of the change, and nothing for the change of another entity.
 */
export const noteEventType = hook<(change: Change) => string | undefined>("noteEventType");
