import { seededRandom } from "../../api/support/random.ts";

/** Generated notes of about 400 bytes: a Zipf vocabulary in five scripts, with some Markdown and tags. */

const VOCABULARY_SIZE = 50_000;
const TAG_COUNT = 150;
/** `upTo` is the running share of the vocabulary. */
const SCRIPTS = [
  { upTo: 0.72, min: 2, max: 10, letters: "eeeeeettttaaaaoooiiinnnssshhrrrddllcumwfgypbvkjxqzéüñł" },
  { upTo: 0.84, min: 3, max: 9, letters: "оооееааииннттсрвлкмдпуяыьгзбчйхжшюцщэф" },
  { upTo: 0.92, min: 2, max: 3, letters: range(0x4e00, 3000) },
  { upTo: 0.96, min: 3, max: 6, letters: range(0x3042, 80) },
  { upTo: 1, min: 3, max: 7, letters: range(0x0e01, 46) },
];

function range(first, count) {
  return String.fromCodePoint(...Array.from({ length: count }, (_, index) => first + index));
}

function makeWord(random) {
  const choice = random();
  const { min, max, letters } = SCRIPTS.find(({ upTo }) => choice < upTo);
  const length = min + Math.floor(random() * (max - min + 1));
  return Array.from({ length }, () => letters[Math.floor(random() * letters.length)]).join("");
}

const wordRandom = seededRandom(1);
/** The most common word first. */
export const WORDS = Array.from({ length: VOCABULARY_SIZE }, () => makeWord(wordRandom));
export const TAGS = WORDS.slice(100, 100 + TAG_COUNT).map((word, index) =>
  index % 3 ? `${WORDS[100 + (index % 12)]}/${word}` : word,
);

/** Picks rank r with a chance proportional to 1/r. */
const zipf = (random, items) => items[Math.floor((items.length + 1) ** random()) - 1];

export function makeContent(random) {
  const words = (count) => Array.from({ length: count }, () => zipf(random, WORDS)).join(" ");
  const parts = [words(10 + Math.floor(random() * 56))];
  if (random() < 0.2) parts.unshift(`## ${words(3)}`);
  if (random() < 0.3) parts.push(`${words(3)} **${words(2)}** ${words(4)}`);
  if (random() < 0.15) parts.push(`- [x] ${words(4)}\n- [ ] ${words(4)}`);
  if (random() < 0.1) parts.push(`[${words(2)}](https://example.org/${Math.floor(random() * 1e6)})`);
  if (random() < 0.7) parts.push(`#${zipf(random, TAGS)}`);
  return parts.join("\n\n");
}

/** Oldest first, one every 50 minutes; five of them pinned. */
export function* makeNotes(count) {
  const random = seededRandom(2);
  const end = Date.parse("2026-01-01T00:00:00Z") / 1000;
  for (let index = 0; index < count; index++) {
    yield { content: makeContent(random), createTime: end - (count - index) * 3000, pinned: index % (count / 5) === 0 };
  }
}

/** From the far end of the vocabulary, and at least once in every library of 1,000 notes or more. */
export function rareWords(count) {
  const used = new Set([...makeNotes(1000)].flatMap(({ content }) => content.split(/\s/)));
  return WORDS.filter((word) => used.has(word) && word.length > 4).slice(-count);
}
