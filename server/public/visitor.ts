import { idOf } from "../../worker/contract/ids.ts";
import type { Note, NotePage } from "../../worker/contract/notes.ts";
import { textOf } from "../../worker/contract/text-of.ts";
import type { User } from "../../worker/contract/users.ts";
import type { App } from "../../worker/core/app.ts";
import type { Run } from "../../worker/core/kernel/platform/thread.ts";
import { createPacer } from "../../worker/core/kernel/store/pacer.ts";
import type { PAGE_WORK } from "./render.ts";
import { urlsOf } from "./site.ts";

/** A list shows the start of a longer note, and links to the rest. */
const LISTED_CHARACTERS = 10_000;

export interface PageEnv {
  Bindings: { origin: string; renderThread: Run<typeof PAGE_WORK> };
}

export type Visitor = ReturnType<typeof createVisitor>;

/** Public pages know only what the API tells someone who is not signed in, so they cannot show more than it does. */
export function createVisitor(app: App, { origin, renderThread }: PageEnv["Bindings"], shareToken?: string) {
  const site = { origin, shareToken };
  const { apiUrl, noteUrl, fileUrl, pictureUrl } = urlsOf(site);
  const pace = createPacer(app.services.platform);

  /** Gives nothing if it is refused. */
  async function ask<Reply>(path: string, body?: object): Promise<Reply | undefined> {
    const init = body && { method: "POST", body: JSON.stringify(body) };
    const response = await app.fetch(new Request(apiUrl(path), init));
    if (response.status >= 500) throw new Error(await response.text());
    return response.ok ? ((await response.json()) as Reply) : undefined;
  }

  /** The starts of `size` notes. The API ends a page early among long notes, so this may ask for several. `path` has a `?`. */
  async function list(path: string, size: number, token = ""): Promise<NotePage | undefined> {
    const memos: Note[] = [];
    let nextPageToken = token;
    do {
      await pace();
      const page = await ask<NotePage>(`${path}&pageSize=${size - memos.length}&${pageQuery(nextPageToken)}`);
      if (!page) return undefined;
      memos.push(...page.memos.map(shortened));
      nextPageToken = page.nextPageToken;
    } while (nextPageToken && memos.length < size);
    return { memos, nextPageToken };
  }

  return {
    ask,
    list,
    site,
    pace,
    renderThread,
    noteUrl,
    fileUrl,
    pictureUrl,
    isGuest: !!shareToken,
    nameOf: async (creator: string) => (await ask<User>(creator))?.displayName || idOf(creator),
  };
}

export const pageQuery = (token = "") => `pageToken=${encodeURIComponent(token)}`;

function shortened(note: Note): Note {
  const text = textOf(note);
  const isLong = text.length > LISTED_CHARACTERS;
  return { ...note, content: isLong ? `${text.slice(0, LISTED_CHARACTERS).toWellFormed()}…` : text };
}

/** One after another, so that other requests get in between. */
export async function inTurn<Result>(notes: Note[], draw: (note: Note) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (const note of notes) results.push(await draw(note));
  return results;
}
