import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  selectedCompletionIndex,
  setSelectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { fold } from "../../../../worker/contract/fold.ts";
import { call } from "../../../api/client.ts";
import { hasOthers } from "../../../api/session.ts";
import { getTags } from "../../../api/summaries.ts";
import { formatNumber } from "../../../locales/i18n.ts";
import { route } from "../../../ui/router.ts";
import { tagsLike } from "../../model/tags-like.ts";
import type { EditorHost } from "../../registries.ts";
import { allEditorCommands } from "./editor-commands.ts";
import { completeLink, LINK } from "./link-completion.ts";
import { isInCode } from "./markdown-support.ts";

const COMMAND = "command";
const PERSON = "person";

export const completions = (host: () => EditorHost): Extension => [
  autocompletion({
    override: [
      (context) => completeLink(context, host()),
      completeTag,
      (context) => completeMention(context, host()),
      (context) => slashMenu(context, host),
    ],
    icons: false,
    // Enter takes the selected option, and after a tag it has to end the line: `#work` may not be `#workshop`.
    selectOnOpen: false,
    activateOnTypingDelay: 30,
    interactionDelay: 30,
  }),
  // A list that scrolls has to be able to take the focus.
  EditorView.updateListener.of(({ view }) => view.dom.querySelector("[role=listbox]")?.setAttribute("tabindex", "0")),
  EditorView.updateListener.of(
    ({ view }) => [COMMAND, LINK, PERSON].includes(currentCompletions(view.state)[0]?.type ?? "") && selectFirst(view),
  ),
  keymap.of([{ key: "Tab", run: acceptFirst }]),
];

/** Unless an option is selected already. */
function selectFirst(view: EditorView): void {
  if (selectedCompletionIndex(view.state) === null) view.dispatch({ effects: setSelectedCompletion(0) });
}

function acceptFirst(view: EditorView): boolean {
  if (currentCompletions(view.state).length === 0) return false;
  selectFirst(view);
  return acceptCompletion(view);
}

async function completeTag(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/(?<![#\\])#[^\s#]*/);
  if (!typed || context.matchBefore(/\[\[[^[\]]*/) || isInCode(context.state, context.pos)) return null;
  // At the start of a line, a lone `#` is likely to become a heading.
  if (typed.text === "#" && !context.explicit && context.state.doc.lineAt(typed.from).from === typed.from) return null;
  const name = typed.text.slice(1);
  const tags = tagsLike(await getTags().catch(() => []), name);
  // A whole tag needs no list, which would take Tab and the arrow keys.
  if (tags.some(({ tag }) => tag === name)) return null;
  const options = tags.map(({ tag, noteCount }) => ({
    label: `#${tag}`,
    detail: formatNumber(noteCount),
    apply: `#${tag} `,
  }));
  return { from: typed.from, options, filter: false };
}

async function completeMention(context: CompletionContext, { noteName }: EditorHost): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/(?<![A-Za-z\d-])@[\p{L}\d-]{0,36}/u);
  if (!typed || !hasOthers() || isInCode(context.state, context.pos)) return null;
  // A comment is written on its note's page.
  const query = { q: typed.text, memo: noteName ?? route.value.path.slice(1) };
  const { users = [] } = (await call("GET users:suggest", { query }).catch(() => undefined)) ?? {};
  const options = users.map(({ username, displayName }) => ({
    label: `@${username}`,
    detail: displayName,
    apply: `@${username} `,
    type: PERSON,
  }));
  return { from: typed.from, options, filter: false };
}

function slashMenu(context: CompletionContext, host: () => EditorHost): CompletionResult | null {
  const typed = context.matchBefore(/(?<!\S)\/\p{L}*/u);
  if (!typed || isInCode(context.state, context.pos)) return null;
  const wanted = fold(typed.text.slice(1));
  // After other words a slash is mostly just a slash, as in `cd /`.
  const before = context.state.sliceDoc(context.state.doc.lineAt(typed.from).from, typed.from);
  if (wanted.length < 2 && /\p{L}/u.test(before)) return null;
  const commands = allEditorCommands().filter(
    ({ label, needsText }) => !needsText && ` ${fold(label)}`.includes(` ${wanted}`),
  );
  return {
    from: typed.from,
    filter: false,
    options: commands.map(({ label, run }) => ({
      label,
      type: COMMAND,
      apply(view, _, from, to) {
        view.dispatch({ changes: { from, to } });
        run(view, host());
      },
    })),
  };
}
