import type { Services } from "../../kernel/services.ts";
import { hook } from "../../kernel/store/hooks.ts";
import type { Step } from "../../kernel/store/step.ts";

/** Gives work that needs the key, such as erasing protected notes whose time is up. It runs after each unlocking. */
export const afterUnlocking = hook<(services: Services) => Step>("afterUnlocking");
