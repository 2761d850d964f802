import fc from "fast-check";
import { expect, test } from "vitest";
import { gatherWrites } from "../../../worker/browser/sqlite/gather-writes.ts";

const SIZE = 8_000_000;
const [HEADER, PAGE] = [24, 4096];
const FRAME = HEADER + PAGE;

function memoryFile() {
  const content = Buffer.alloc(SIZE);
  const file = {
    content,
    reads: 0,
    writes: 0,
    write(bytes, { at }) {
      file.writes++;
      content.set(bytes, at);
      return bytes.length;
    },
    read(bytes, { at }) {
      file.reads++;
      return content.copy(bytes, 0, at);
    },
    truncate: (size) => content.fill(0, size),
    flush() {},
  };
  return file;
}

const header = (pagesInDatabase) => Buffer.alloc(HEADER).fill(pagesInDatabase, 7, 8);
const page = (filling) => Buffer.alloc(PAGE, filling);

/** In SQLite's order: the page, then the header in front of it. */
function writeFrame(file, index, { isCommit = false } = {}) {
  file.write(page(index + 1), { at: index * FRAME + HEADER });
  file.write(header(isCommit ? 9 : 0), { at: index * FRAME });
}

function readPage(file, index) {
  const bytes = page(0);
  file.read(bytes, { at: index * FRAME + HEADER });
  return bytes;
}

test("gathered writes read back as direct ones do, however they follow or overlap one another", () => {
  const step = fc.record({
    action: fc.constantFrom(...Array(12).fill("write"), "read", "read", "read", "truncate", "flush"),
    place: fc.oneof({ arbitrary: fc.constantFrom("after", "before", "over"), weight: 4 }, fc.nat(3_000_000)),
    length: fc.oneof(fc.nat(40), fc.constantFrom(HEADER, 60_000), fc.nat(70_000)),
    times: fc.oneof({ arbitrary: fc.constant(1), weight: 9 }, fc.constant(40)),
  });
  const property = fc.property(fc.array(step, { size: "medium" }), (steps) => {
    const [direct, behind] = [memoryFile(), memoryFile()];
    const files = [direct, gatherWrites(behind)];
    let [start, end, count] = [0, 0, 0];
    for (const { action, place, length } of steps.flatMap((step) => Array(step.times).fill(step))) {
      const at = Math.max(0, { after: end, before: start - length, over: start + 1 }[place] ?? place) % (SIZE - 70_000);
      const filling = (count++ % 255) + 1;
      const buffers = files.map(() => Buffer.alloc(length, filling));
      for (const [which, file] of files.entries()) file[action](action === "truncate" ? at : buffers[which], { at });
      expect(buffers[0].equals(buffers[1])).toBe(true);
      // SQLite uses its buffer again at once.
      buffers[1].fill(0);
      [start, end] = [at, at + length];
    }
    files[1].flush();
    expect(behind.content.equals(direct.content)).toBe(true);
  });
  fc.assert(property, { seed: 7, numRuns: 40 });
});

test("a transaction's frames become one write at its commit, and a checkpoint reads them from memory", () => {
  const behind = memoryFile();
  const file = gatherWrites(behind);
  for (const index of [0, 1, 2]) writeFrame(file, index);
  expect(behind.writes).toBe(0);
  writeFrame(file, 3, { isCommit: true });
  expect([behind.writes, readPage(behind, 3)]).toEqual([1, page(4)]);
  behind.reads = 0;
  file.flush();
  expect([readPage(file, 1), behind.reads]).toEqual([page(2), 0]);
});

test("a commit that cannot be written fails there and then, and what it held is not read back", () => {
  const behind = memoryFile();
  const file = gatherWrites(behind);
  writeFrame(file, 0, { isCommit: true });
  behind.write = () => 0;
  writeFrame(file, 1);
  expect(() => writeFrame(file, 2, { isCommit: true })).toThrow("fell short");
  expect([readPage(file, 0), readPage(file, 1)]).toEqual([page(1), page(0)]);
});

test("a commit whose header comes first is written, or fails, by its last page", () => {
  const behind = memoryFile();
  const file = gatherWrites(behind);
  file.write(header(9), { at: 0 });
  behind.write = () => 0;
  expect(() => file.write(page(1), { at: HEADER })).toThrow("fell short");
});

test("the failure of a write that was held back is thrown by flush", () => {
  const file = gatherWrites({ ...memoryFile(), write: () => 0 });
  file.write(new Uint8Array(10), { at: 0 });
  expect(file.flush).toThrow("fell short");
});
