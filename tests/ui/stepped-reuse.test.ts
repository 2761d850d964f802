import { markdownLanguage } from "@codemirror/lang-markdown";
import { ensureSyntaxTree, Language } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withSteppedReuse } from "../../src/notes/editor/rich/stepped-reuse.ts";

const { parser, data } = markdownLanguage;
const language = new Language(data, withSteppedReuse(parser));
const LINES = [
  "",
  "",
  "",
  "# h",
  "- a",
  "  - b",
  "1. c",
  "> q",
  "```",
  "    code",
  "| a |\n|---|",
  "*a* b ".repeat(40),
];
const line = fc.constantFrom(...LINES);

function nodesOf(tree) {
  const nodes = [];
  tree.iterate({ enter: ({ name, from, to }) => void (name === "Document" || nodes.push(`${name} ${from} ${to}`)) });
  return nodes.join("\n");
}

test("a long note that is edited gets the tree that a fresh parse gives", () => {
  const edits = fc.array(fc.tuple(fc.nat(1000), fc.nat(30), line), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(fc.array(line, { minLength: 1500, maxLength: 1500 }), edits, (lines, edits) => {
      let state = EditorState.create({ doc: lines.join("\n"), extensions: language });
      const parsed = () => ensureSyntaxTree(state, state.doc.length, 60_000);
      parsed();
      for (const [place, removed, insert] of edits) {
        const from = Math.floor(((state.doc.length - removed) * place) / 1000);
        state = state.update({ changes: { from, to: from + removed, insert } }).state;
        expect(nodesOf(parsed())).toBe(nodesOf(parser.parse(state.doc.toString())));
      }
    }),
    { numRuns: 20, seed: 1, endOnFailure: true },
  );
});
