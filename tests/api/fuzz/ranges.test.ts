import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, textOf } from "../support/property.ts";
import { unlockedCore } from "../support/vault.ts";

/** The last is several of a protected file's chunks. */
const SIZES = [0, 1, 10, 2_500_000];

const position = fc.oneof(
  fc.constantFrom("", "00", "9".repeat(400), 2 ** 53, 2 ** 32),
  fc.nat(12),
  fc
    .tuple(fc.constantFrom(2 ** 16, 2 ** 18, 2 ** 20, 2 ** 21, 2_500_000), fc.integer({ min: -2, max: 2 }))
    .map(([a, b]) => a + b),
);
const header = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(position, position).map(([first, last]) => `bytes=${first}-${last}`) },
  textOf(["bytes", "BYTES=", "bytes=", "=", "-", ",", " ", "0", "5", "1e3", "0x1", ".", "+", "NaN"], { maxLength: 7 }),
);

/** As RFC 9110 reads one range. Anything else may be answered with the whole. */
function expected(range, size) {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(range.trim()) ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return { status: 200, start: 0, end: size };
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(size, Number(last) + 1) : size;
  return start < end ? { status: 206, start, end } : { status: 416, start: 0, end: 0 };
}

test("any Range gets the bytes that it names, of plain and of protected files", async () => {
  const core = await unlockedCore();
  const files = [];
  for (const size of SIZES) {
    const bytes = Buffer.from(Uint8Array.from({ length: size }, (_, at) => at % 251));
    for (const query of ["", "&protected=true"])
      files.push({ bytes, ...(await core.post(`attachments:upload?filename=a.bin${query}`, bytes)) });
  }
  await forAll(
    [fc.constantFrom(...files.keys()), header],
    async (index, Range) => {
      const { name, bytes } = files[index];
      const { status, start, end } = expected(Range, bytes.length);
      const response = await core.fetch(`/file/${name}`, { headers: { Range } });
      expect([response.status, response.headers.get("Content-Range")]).toEqual([
        status,
        { 200: null, 206: `bytes ${start}-${end - 1}/${bytes.length}`, 416: `bytes */${bytes.length}` }[status],
      ]);
      expect(bytes.subarray(start, end).equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
    },
    200,
  );
});
