import { signal } from "@preact/signals";
import type { Script } from "../../../worker/contract/scripts.ts";
import { queryClient } from "../../api/cache.ts";
import { call } from "../../api/client.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { loadsSomething } from "./theme-check.ts";

/** The style sheet that the enabled themes make together. */
export const themeCss = signal("");

const sheet = new CSSStyleSheet();
let latest = 0;

/** Kept under its note's key, so that it is read again only when that note changes. */
const readSource = ({ name }: Script) =>
  queryClient.fetchQuery({
    queryKey: [NOTE_KEY, name, "theme"],
    queryFn: () => call("GET memos/{id}/script", { name }),
    // Enabling is no change to the note.
    staleTime: ({ state }) => (state.data?.enabled ? Number.POSITIVE_INFINITY : 0),
  });

export async function applyThemes(themes: Script[]): Promise<void> {
  const turn = ++latest;
  const sources = await Promise.all(themes.map(readSource));
  const css = sources
    .filter(({ enabled, content }) => enabled && !loadsSomething(content))
    .map(({ content }) => content)
    .join("\n");
  if (turn !== latest || css === themeCss.peek()) return;
  sheet.replaceSync(css);
  // An adopted sheet comes after the app's own, also those that load later.
  if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
  themeCss.value = css;
}
