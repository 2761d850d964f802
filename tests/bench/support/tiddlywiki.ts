import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { startHost } from "../../e2e/support/host.ts";
import { CACHE } from "./library.ts";

const STORE = '<script class="tiddlywiki-tiddler-store" type="application/json">';

/** TiddlyWiki's own empty edition as one file, with a tiddler for each note. */
export async function hostTiddlyWiki(notes) {
  const root = "tests/bench/node_modules/tiddlywiki";
  const output = resolve(CACHE, "tiddlywiki");
  execFileSync(process.execPath, [
    `${root}/tiddlywiki.js`,
    `${root}/editions/empty`,
    "--output",
    output,
    "--build",
    "empty",
  ]);
  const tiddlers = notes.map(({ title, content, createTime }) => {
    const created = new Date(createTime * 1000).toISOString().replace(/\D/g, "");
    return { title, text: content, created, modified: created };
  });
  const store = `${STORE}${JSON.stringify(tiddlers).replaceAll("<", "\\u003c")}</script>`;
  const empty = await readFile(`${output}/empty.html`, "utf8");
  const host = await startHost();
  host.overrides.set("/wiki", { type: "text/html", body: Buffer.from(empty.replace(STORE, () => store + STORE)) });
  return {
    host,
    url: `${host.origin}/wiki`,
    drawn: ".tc-tiddler-frame",
    search: (page, word) =>
      page.evaluate((word) => {
        const start = performance.now();
        const found = window.$tw.wiki.filterTiddlers(`[!is[system]search[${word}]!sort[created]limit[30]]`);
        if (found.length === 0) throw new Error(`TiddlyWiki did not find ${word}`);
        return performance.now() - start;
      }, word),
  };
}
