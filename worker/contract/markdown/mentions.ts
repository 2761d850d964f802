import { lexNote } from "./lex.ts";
import { walk } from "./tokens.ts";

/** The usernames that a text names with `@`, each once. */
export function mentionsIn(content: string): string[] {
  if (!content.includes("@")) return [];
  const usernames = new Set<string>();
  walk(lexNote(content), (token) => token.type === "mention" && usernames.add(token.username));
  return [...usernames];
}
