import fc from "fast-check";
import { expect, test } from "vitest";
import { gatherWrites } from "../../../worker/sqlite/gather-writes.ts";

const SIZE = 2_000_000;

function memoryFile() {
  const content = Buffer.alloc(SIZE);
  const file = {
    content,
    writes: 0,
    write(bytes, { at }) {
      file.writes++;
      content.set(bytes, at);
      return bytes.length;
    },
    read: (bytes, { at }) => content.copy(bytes, 0, at),
    flush() {},
  };
  return file;
}

test("gathered writes read back as direct ones do, however they overlap", () => {
  const size = fc.oneof(fc.nat(40), fc.nat(600_000));
  const steps = fc.array(fc.record({ at: size, length: size, isRead: fc.nat(5).map((roll) => roll === 0) }), {
    size: "medium",
  });
  const property = fc.property(steps, (steps) => {
    const [direct, behind] = [memoryFile(), memoryFile()];
    const files = [direct, gatherWrites(behind)];
    for (const [index, { at, length, isRead }] of steps.entries()) {
      const buffers = files.map(() => Buffer.alloc(length, index + 1));
      for (const [which, file] of files.entries()) file[isRead ? "read" : "write"](buffers[which], { at });
      expect(buffers[0].equals(buffers[1])).toBe(true);
      // SQLite uses its buffer again at once.
      buffers[1].fill(0);
    }
    files[1].flush();
    expect(behind.content.equals(direct.content)).toBe(true);
  });
  fc.assert(property, { seed: 7, numRuns: 40 });
});

test("writes that touch become one, and its failure is thrown by flush", () => {
  const behind = memoryFile();
  const file = gatherWrites(behind);
  for (const at of [10, 0, 30, 20]) file.write(new Uint8Array(10), { at });
  file.flush();
  expect(behind.writes).toBe(1);
  behind.write = () => 0;
  file.write(new Uint8Array(10), { at: 0 });
  expect(file.flush).toThrow("fell short");
});

test("a commit that is never flushed is written, or fails, by its last page", () => {
  const behind = memoryFile();
  const file = gatherWrites(behind);
  const header = (pagesInDatabase) => Buffer.alloc(24).fill(pagesInDatabase, 7, 8);
  const page = Buffer.alloc(4096, 1);
  file.write(header(0), { at: 0 });
  file.write(page, { at: 24 });
  expect(behind.writes).toBe(0);
  file.write(header(9), { at: 4120 });
  expect(behind.content.subarray(24, 4120)).toEqual(page);
  behind.write = () => 0;
  expect(() => file.write(page, { at: 4144 })).toThrow("fell short");
});
