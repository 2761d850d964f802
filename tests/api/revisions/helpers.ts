import { textInShape } from "../support/shapes.ts";

/** The texts that a note of about so many bytes goes through, as a passage of 600 characters is cut from it again and again. */
export function textsAfterCuts(bytes, count, shape = "prose") {
  const texts = [textInShape(shape, bytes)];
  for (let cut = 1; cut <= count; cut++) {
    const text = texts.at(-1);
    const at = (cut * 104_729) % (text.length - 600);
    texts.push((text.slice(0, at) + text.slice(at + 600)).toWellFormed());
  }
  return texts;
}

/** Newest first, through all pages. */
export async function historyOf(client, name, query = "") {
  const revisions = [];
  let token = "";
  do {
    const page = await client.get(`${name}/revisions?pageToken=${token}${query}`);
    revisions.push(...page.revisions);
    token = page.nextPageToken;
  } while (token);
  return revisions;
}

export const contentsOf = async (client, name) => (await historyOf(client, name)).map(({ content }) => content);

export function usedBytes(sql) {
  const pragma = (name) => sql.get(`PRAGMA ${name}`)[name];
  return (pragma("page_count") - pragma("freelist_count")) * pragma("page_size");
}

export const historyBytes = (sql) =>
  sql.get(
    `SELECT (SELECT total(octet_length(text)) FROM revision_chunks)
       + (SELECT total(octet_length(content) + octet_length(envelope) + octet_length(chunks)) FROM revisions) AS bytes`,
  ).bytes;

/** The tables in which some row has the word. */
export function tablesWith(sql, word) {
  const tables = sql.all("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table'");
  return tables
    .map(({ name }) => name)
    .filter((name) => JSON.stringify(sql.all(`SELECT * FROM ${name}`)).includes(word));
}
