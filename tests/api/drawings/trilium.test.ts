import { expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { byTitle, importFolder } from "../support/transfer.ts";
import { box, drawing, text } from "./scenes.ts";

const label = (name, value) => ({ type: "label", name, value });
const note = (noteId, type, more) => ({ noteId, title: noteId, type, dataFileName: `${noteId}.json`, ...more });
const file = (title, mime, dataFileName) => ({ attachmentId: dataFileName.slice(0, 3), title, mime, dataFileName });
const triliumExport = (notes, files) => ({
  "!!!meta.json": JSON.stringify({ formatVersion: 2, files: notes }),
  ...files,
});
const filesOf = ({ attachments }) => attachments.map(({ filename }) => filename);

test("a canvas becomes a drawing with its images, and a text that showed it embeds it", async () => {
  const core = startCore();
  const elements = [text("t", "Sketchy"), box("i", { type: "image", fileId: "f1" })];
  const attachments = [file("f1", "image/png", "one.png"), file("canvas-export.svg", "image/svg+xml", "two.svg")];
  const notes = [note("Sketch", "canvas", { attachments }), note("Text", "text", { dataFileName: "Text.html" })];
  const files = { "Sketch.json": drawing(elements), "one.png": "PNG", "two.svg": "<svg/>" };
  const job = await importFolder(
    core,
    triliumExport(notes, { ...files, "Text.html": '<img src="api/images/Sketch/a.svg">' }),
  );
  const { Sketch, Text } = await byTitle(core);
  expect(job).toMatchObject({ warnings: [], skipped: [], attachments: 1 });
  expect(Sketch).toMatchObject({ type: "DRAWING", snippet: "Sketchy", attachments: [], attributes: [] });
  expect(JSON.parse(Sketch.content)).toMatchObject({
    elements,
    files: { f1: { dataURL: `data:image/png;base64,${btoa("PNG")}` } },
  });
  expect(Text.content).toBe(`![[${Sketch.name}]]`);
});

test("maps and web views become notes of their own types, and places become locations", async () => {
  const core = startCore();
  const topic = (topic, ...children) => ({ topic, children });
  const withoutFile = (id, type, ...attributes) => note(id, type, { dataFileName: "", attributes });
  const notes = [
    note("Relations", "relationMap", { attributes: [{ type: "relation", name: "relationMapLink", value: "Web" }] }),
    note("Mind", "mindMap"),
    withoutFile("Web", "webView", label("webViewSrc", "https://example.test/a")),
    note("Old map", "geoMap"),
    withoutFile("New map", "book", label("viewType", "geoMap")),
    withoutFile("Pin", "text", label("geolocation", "48.5, -2.25")),
    withoutFile("Nowhere", "text", label("geolocation", "91,0")),
  ];
  const files = {
    "Relations.json": JSON.stringify({ notes: [{ noteId: "Web", x: 120.4, y: -39.6 }] }),
    "Mind.json": JSON.stringify({ nodeData: topic("Trip", topic("1. Pack\n*well*", topic("Tent")), topic("Go")) }),
    "Old map.json": "{}",
  };
  expect(await importFolder(core, triliumExport(notes, files))).toMatchObject({
    warnings: [],
    skipped: [],
    attachments: 0,
  });
  const found = await byTitle(core);
  expect(found).toMatchObject({
    Relations: { type: "RELATION_MAP", content: `- [[${found.Web.name}]] 120, -40`, attributes: [] },
    Mind: { type: "MIND_MAP", content: "- Trip\n  - 1\\. Pack \\*well\\*\n    - Tent\n  - Go" },
    Web: { type: "WEB_PAGE", content: "https://example.test/a", attributes: [] },
    "Old map": { attributes: [{ key: "viewType", value: "map" }] },
    "New map": { attributes: [{ key: "viewType", value: "map" }] },
    Pin: { location: { latitude: 48.5, longitude: -2.25 }, attributes: [] },
    Nowhere: { attributes: [{ key: "geolocation", value: "91,0" }] },
  });
});

test("what a note cannot hold stays as a file, and the report says so", async () => {
  const core = startCore();
  const files = {
    "Cut.json": '{"elements": [',
    "Mind.json": JSON.stringify({ nodeData: { topic: "A", note: "aside" } }),
  };
  const job = await importFolder(core, triliumExport([note("Cut", "canvas"), note("Mind", "mindMap")], files));
  const { Cut, Mind } = await byTitle(core);
  expect([Cut.type, filesOf(Cut), Mind.type, filesOf(Mind)]).toEqual(["FILE", ["Cut.json"], "MIND_MAP", ["Mind.json"]]);
  expect(job.warnings.map(({ path }) => path)).toEqual(["Cut.json", "Mind.json"]);
});
