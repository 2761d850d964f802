import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { afterUnlocking } from "../../model/content/hooks.ts";
import {
  aroundContentChange,
  aroundRelationChange,
  aroundSubmittedEdit,
  noteCreated,
  noteErasing,
  noteTrashedOrRestored,
} from "../../model/write/hooks.ts";
import { viewWritten } from "../views/views.ts";
import { settleSomeRivals } from "./crossed-protected.ts";
import { forgetOutlinesOfErased } from "./forget-outlines.ts";
import { keepLinksFromNewNote, withLinksKept } from "./keep.ts";
import { listLinksOfNewNote, listViewEdit, watchEdit } from "./locked-edits.ts";
import { withLinksRenamed } from "./rewrite.ts";
import { linkRoutes } from "./routes.ts";
import { rememberTiesOf } from "./ties.ts";

export const linksFeature: Feature = {
  routes: linkRoutes,
  hooks: [
    on(noteCreated, keepLinksFromNewNote),
    on(aroundContentChange, withLinksKept),
    on(aroundSubmittedEdit, withLinksRenamed),
    on(noteTrashedOrRestored, ({ sql }, note) => rememberTiesOf(sql, note)),
    on(noteErasing, ({ sql }, note) => forgetOutlinesOfErased(sql, note.uid)),
    on(noteCreated, listLinksOfNewNote),
    on(aroundContentChange, (transaction, note, _oldTitle, change) => watchEdit(transaction, note, change)),
    on(aroundRelationChange, watchEdit),
    on(viewWritten, listViewEdit),
    on(afterUnlocking, () => settleSomeRivals),
  ],
};
