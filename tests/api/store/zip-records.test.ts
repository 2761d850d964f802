import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { writeZip } from "../../../worker/core/transfer/archive/write-zip.ts";
import { directoryRecord } from "../../../worker/core/transfer/archive/zip-records.ts";

test.each([0, 65_534, 65_535, 65_536])("another library reads an archive of %i files", async (length) => {
  const files = Array.from({ length }, (_, index) => ({
    path: `é${index}.md`,
    modified: 1e9,
    content: Buffer.from(`${index}`),
  }));
  const chunks = [];
  for await (const chunk of writeZip(files, () => {})) chunks.push(chunk);
  const read = Object.entries(unzipSync(Buffer.concat(chunks)));
  expect(read.map(([path, bytes]) => `${path} ${Buffer.from(bytes)}`).join()).toBe(
    files.map(({ path, content }) => `${path} ${content}`).join(),
  );
});

test("a file past 4 GB has its sizes and offset in a ZIP64 field", () => {
  const entry = { name: Buffer.from("a"), modified: 1e9, crc: 0, size: 9, packedSize: 7, offset: 2 ** 32 + 5 };
  const record = Buffer.from(directoryRecord(entry));
  expect([20, 24, 42].map((at) => record.readUInt32LE(at))).toEqual(Array(3).fill(0xffffffff));
  expect([30, 47, 49].map((at) => record.readUInt16LE(at))).toEqual([28, 1, 24]);
  expect([51, 59, 67].map((at) => Number(record.readBigUInt64LE(at)))).toEqual([9, 7, 2 ** 32 + 5]);
});
