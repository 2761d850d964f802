import { arrow, box, drawingNote, text } from "../api/drawings/scenes.ts";
import { api } from "../e2e/support/fixtures.ts";
import { plant } from "../e2e/support/tree.ts";

/** The notes that the pictures show. Their dates count back from today, so that the calendar has them. */

function daysAgo(days, time = "09:12") {
  return `${new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10)}T${time}:00Z`;
}

const day = (number) => `${new Date().toISOString().slice(0, 8)}${String(number).padStart(2, "0")}`;
const at = (latitude, longitude, content) => ({ content, location: { latitude, longitude } });

const ITINERARY = `Nine days by train, with one bag. What to bring is in the [[Packing list]].

## Route

| Days | Where | Getting there |
|---|---|---|
| 1–3 | [[Vienna]] | Night train, 20:10 |
| 4–6 | [[Ljubljana]] | Via Graz, 6 hours |
| 7–9 | [[Trieste]] | Regional train |

## To book

- [x] Couchette to Vienna
- [ ] A room near the river in Ljubljana

> [!TIP]
> Sit on the left after Gloggnitz, for the viaducts.`;

const GARDEN = `## Vegetables
- Tomatoes
- Runner beans
- Chard
## Herbs
- Basil
- Thyme
## Jobs
- Mend the water butt
- Turn the compost`;

const BREAD = `- [[Starter]] 0, 0
- [[Levain]] 260, 0
- [[Country loaf]] 520, -70
- [[Focaccia]] 520, 70
- [[Crackers]] 260, 140`;

const bed = (id, x, y, width, backgroundColor) => [
  box(id, { x, y, width, height: 90, backgroundColor, fillStyle: "hachure", roundness: { type: 3 }, seed: x + y + 1 }),
  text(`${id} label`, id, { x: x + 20, y: y + 32 }),
];

const BEDS = [
  ...bed("Tomatoes", 0, 0, 220, "#ffc9c9"),
  ...bed("Beans", 240, 0, 160, "#b2f2bb"),
  ...bed("Herbs", 0, 110, 140, "#ffec99"),
  ...bed("Chard", 160, 110, 240, "#b2f2bb"),
  arrow("sun", null, null, { x: 100, y: 240 }),
  text("path of the sun", "The sun, noon to dusk", { x: 85, y: 255 }),
];

const BOOK_FIELDS = {
  "^field:status": "choice: To read, Reading, Done",
  "^field:pages": "number",
  "^field:due": "date",
};
const book = (status, pages, due, content = "") => [
  "Books",
  { content },
  { status, pages, ...(due && { due: day(due) }) },
];

const TREE = {
  "Rail trip": ["root", { content: ITINERARY }, { icon: "travel", color: "steelblue", budget: "900", month: "May" }],
  Vienna: ["Rail trip", at(48.21, 16.37, "The Naschmarkt on Saturday, early. Part of the [[Rail trip]].")],
  Ljubljana: ["Rail trip", at(46.05, 14.51, "Walk up to the castle before breakfast.")],
  Trieste: ["Rail trip", at(45.65, 13.78, "Coffee by the harbour, then the bus to Miramare.")],
  "Packing list": ["Rail trip", { content: "For the [[Rail trip]]: earplugs, a rain jacket and a flask." }],
  Books: ["root", { type: "FOLDER" }, { icon: "book", viewType: "board", groupBy: "status", ...BOOK_FIELDS }],
  Middlemarch: book("Reading", "880", 27, "Slow for a hundred pages, then hard to put down."),
  "The Odyssey": book("To read", "540", 12),
  Frankenstein: book("To read", "260"),
  Walden: book("Done", "350", 4, "The chapter on the ponds is the one to read again."),
  Persuasion: book("Done", "250"),
  Garden: ["root", { type: "MIND_MAP", content: GARDEN }],
  "Raised beds": ["Garden", drawingNote(BEDS)],
  Baking: ["root", { type: "RELATION_MAP", content: BREAD }, { icon: "food" }],
  Starter: ["Baking", { content: "Rye, fed on Sundays." }],
  Levain: ["Baking", { content: "Ready when it floats." }],
  "Country loaf": ["Baking", { content: "500 g flour, 375 g water, 100 g levain, 10 g salt." }],
  Focaccia: ["Baking", { content: "More oil than seems right." }],
  Crackers: ["Baking", { content: "Rolled thin, with rosemary." }],
};

const RELATIONS = [
  ["Starter", "feeds", "Levain"],
  ["Levain", "raises", "Country loaf"],
  ["Levain", "raises", "Focaccia"],
  ["Starter", "leftovers", "Crackers"],
];

const JOTTINGS = [
  [daysAgo(9), "The bike's rear tyre is 700 × 32, at 4.5 bar. #home"],
  [daysAgo(6, "21:40"), "> Our life is frittered away by detail. Simplify, simplify.\n\nFrom [[Walden]]. #reading"],
  [daysAgo(3, "14:05"), "Shrinks a scan enough to mail it:\n\n```sh\ngs -sDEVICE=pdfwrite -o small.pdf scan.pdf\n```"],
  [
    daysAgo(1, "08:20"),
    "Best [[Country loaf]] so far: a night in the fridge, then **20 minutes** with the lid on. #food/bread",
  ],
  [
    daysAgo(1, "18:45"),
    "The night train takes bicycles, if they are booked with the ticket. One for the [[Rail trip]]. #travel",
  ],
];

const THIS_WEEK = `- [x] Renew the passport #travel
- [ ] Sow the tomatoes indoors #home/garden
- [ ] Take [[Middlemarch]] back to the library`;

/** Gives the names of the notes by their titles. */
export async function furnish(page) {
  const dated = Object.entries(TREE).map(([title, [parent, fields, labels]], index) => [
    title,
    [parent, { ...fields, createTime: daysAgo(10 + (index % 11)) }, labels],
  ]);
  const names = await plant(page, Object.fromEntries(dated));
  for (const [from, key, to] of RELATIONS)
    await api(page, "POST", `${names[from]}/attributes`, { type: "RELATION", key, value: names[to] });
  for (const [createTime, content] of JOTTINGS) await api(page, "POST", "memos", { createTime, content });
  await api(page, "POST", "memos", { title: "This week", content: THIS_WEEK, pinned: true, createTime: daysAgo(2) });
  return names;
}
