/** A view holds a CEL filter, as in Memos. A search is kept in one as `search("…")`. */

export function filterFor(q: string, filter?: string): string {
  const search = `search(${JSON.stringify(q)})`;
  return filter ? (q ? `(${filter}) && ${search}` : filter) : search;
}

/** The search that a filter stands for, if it is only that. */
export function searchIn(filter: string): string | undefined {
  const [, quoted] = /^search\(("(?:[^"\\\p{Cc}]|\\["\\])*")\)$/u.exec(filter) ?? [];
  return quoted && JSON.parse(quoted);
}
