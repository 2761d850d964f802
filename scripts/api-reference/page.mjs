import { posix } from "node:path";
import { WHO_MAY_CALL } from "../../worker/contract/routes/spec.ts";
import { createShapeWriter } from "./shapes.mjs";

export const REFERENCE_PATH = "docs/contributors/api-reference.md";

const ROUTE_FILES = import.meta.glob("../../worker/contract/routes/*.ts", { eager: true });
const SCHEMA_FILES = import.meta.glob("../../worker/contract/*.ts", { eager: true });

const INTRODUCTION = `# API reference

This page is generated from the table of routes in \`worker/contract/routes/\`. To change it, edit the table and run \`npm run api-reference\`.
The [API guide](api.md) explains what all routes have in common.

A path is below \`/api/v1/\`, unless it starts with a slash. A \`?\` marks what may be left out, and a \`time\` is a string such as \`2026-03-04T05:06:07Z\`.
Objects with a name, such as \`Note\`, are [listed at the end](#objects).`;

export function renderReference() {
  const shapes = createShapeWriter(Object.values(SCHEMA_FILES));
  const resources = Object.entries(ROUTE_FILES).flatMap(resourcesIn);
  const contents = resources.map(({ title, anchor }) => `[${title}](#${anchor})`).join(" · ");
  const sections = resources.flatMap(({ title, routes }) => [
    `## ${title}`,
    ...Object.entries(routes).map(([key, spec]) => renderRoute(key, spec, shapes)),
  ]);
  const objects = [...shapes.named.keys()].sort().map((name) => renderObject(name, shapes.named.get(name)));
  return `${[INTRODUCTION, contents, ...sections, "## Objects", ...objects].join("\n\n")}\n`;
}

/** The file `link-previews.ts` gives the section "Link previews". */
function resourcesIn([path, exports]) {
  const anchor = posix.basename(path, ".ts");
  const title = anchor[0].toUpperCase() + anchor.slice(1).replaceAll("-", " ");
  const tables = Object.keys(exports).filter((name) => name.endsWith("_ROUTES"));
  return tables.map((name) => ({ title, anchor, routes: exports[name] }));
}

function renderRoute(key, spec, shapes) {
  const facts = [`Callers: ${WHO_MAY_CALL[spec.access ?? "user"]}`];
  if (spec.only) facts.push(`Host: Only a ${spec.only}.`);
  if (spec.query) facts.push(`Query: ${shapes.parameters(spec.query).map(code).join(", ")}`);
  if (spec.body) facts.push(`${spec.isBodyOptional ? "Optional body" : "Body"}: ${code(shapes.body(spec.body))}`);
  if (spec.takesFile) facts.push("Body: The bytes of a file.");
  if (spec.reply) facts.push(`Reply: ${code(shapes.reply(spec.reply))}`);
  const list = facts.map((fact) => `- ${fact}`).join("\n");
  return [`### ${code(key)}`, withRelativeLinks(spec.description), list].join("\n\n");
}

function renderObject(name, fields) {
  return [`### ${code(name)}`, "", "```", ...fields, "```"].join("\n");
}

const code = (text) => `\`${text}\``;

/** A description's links start at the top of the repository. */
function withRelativeLinks(description) {
  return description.replace(/(?<=\]\()docs\/[^)#]+/g, (path) => posix.relative(posix.dirname(REFERENCE_PATH), path));
}
