import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { aroundSubmittedEdit, newNoteSubmitted } from "../../model/write/hooks.ts";
import { enableNewCode, stayingEnabled } from "./enabled.ts";
import { scriptRoutes } from "./routes.ts";
import { queueRuns } from "./triggers.ts";

export const scriptsFeature: Feature = {
  routes: (services) => scriptRoutes(services.answer),
  hooks: [
    on(newNoteSubmitted, enableNewCode),
    on(aroundSubmittedEdit, (transaction, { note }, write) => stayingEnabled(transaction, note, write)),
  ],
  start({ platform, store }) {
    store.observe((transaction, changes) => queueRuns(transaction, changes, platform.now()));
  },
};
