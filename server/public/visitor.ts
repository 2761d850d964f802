import { idOf } from "../../worker/contract/ids.ts";
import { lexNote } from "../../worker/contract/markdown/lex.ts";
import { walk } from "../../worker/contract/markdown/tokens.ts";
import type { Note } from "../../worker/contract/notes.ts";
import type { Resolved } from "../../worker/contract/relations.ts";
import type { User } from "../../worker/contract/users.ts";
import type { App } from "../../worker/core/app.ts";

export interface PageEnv {
  Bindings: { origin: string };
}

export type Visitor = ReturnType<typeof createVisitor>;

/** Public pages know only what the API tells someone who is not signed in, so they cannot show more than it does. */
export function createVisitor(app: App, origin: string, shareToken?: string) {
  const withToken = (url: URL) => {
    if (shareToken) url.searchParams.set("share_token", shareToken);
    return url;
  };

  /** Gives nothing if it is refused. */
  async function ask<Reply>(path: string, body?: object): Promise<Reply | undefined> {
    const init = body && { method: "POST", body: JSON.stringify(body) };
    const response = await app.fetch(new Request(withToken(new URL(`http://satchel/api/v1/${path}`)), init));
    if (response.status >= 500) throw new Error(await response.text());
    return response.ok ? ((await response.json()) as Reply) : undefined;
  }

  return {
    ask,
    origin,
    isGuest: !!shareToken,
    noteUrl: (name: string) =>
      shareToken ? `${origin}/memos/shares/${shareToken}/${idOf(name)}` : `${origin}/${name}`,
    fileUrl: (path: string) => withToken(new URL(path, `${origin}/`)).href,
    nameOf: async (creator: string) => (await ask<User>(creator))?.displayName || idOf(creator),
    /** For each wiki link's target that the visitor may read, the note's name. */
    async linksIn({ content, creator }: Note): Promise<Map<string, string | undefined>> {
      const found = new Set<string>();
      if (content.includes("[["))
        walk(lexNote(content), (token) => token.type === "wikiLink" && found.add(token.target));
      const targets = [...found].slice(0, 200);
      const resolved = targets.length > 0 ? await ask<Resolved>("links:resolve", { targets, creator }) : undefined;
      return new Map(targets.map((target, index) => [target, resolved?.names[index]]));
    },
  };
}
