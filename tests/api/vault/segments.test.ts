import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encrypt } from "../../../worker/core/model/content/cipher.ts";
import { makeEnvelope, open } from "../../../worker/core/model/content/envelope.ts";
import { contentsOf, historyBytes, textsAfterCuts } from "../revisions/helpers.ts";
import { startCore } from "../support/core.ts";
import { forAll, textOf } from "../support/property.ts";
import { textInShape } from "../support/shapes.ts";
import { syncAll } from "../support/sync.ts";
import { exportZip, importFile } from "../support/transfer.ts";
import { PASSPHRASE, unlockedCore, withVault } from "../support/vault.ts";
import { pairWith } from "../sync/helpers.ts";
import { trafficOf } from "../sync/traffic.ts";

const key = new Uint8Array(32);
const KEYS = { currentId: "key", byId: new Map([["key", key]]) };
const NAME = "memos/diary";
const TEXT = textInShape("prose", 60_000);

const segmentsOf = (envelope) => envelope.split(".")[2].split(",");
const withSegments = (envelope, segments) => envelope.split(".").with(2, segments.join()).join(".");

describe("the envelope of a long text", () => {
  test("gives that text after any edits, and never falls into small pieces", async () => {
    const words = textOf(["a", "\n", "\ufeff", "é", "\u0080", "€", "😀"], { maxLength: 3000, size: "+1" });
    const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 3000, 9000), words);
    await forAll(
      [fc.array(fc.array(edit, { maxLength: 3 }), { maxLength: 5 })],
      (saves) => {
        let text = TEXT;
        let envelope = makeEnvelope(KEYS, NAME, text);
        for (const edits of saves) {
          for (const [place, length, words] of edits) {
            const at = 1 + (place % text.length);
            text = (text.slice(0, at) + words + text.slice(at + length)).toWellFormed();
          }
          envelope = makeEnvelope(KEYS, NAME, text, [], envelope);
          expect(open(KEYS, NAME, envelope)).toEqual({ json: text });
          for (const segment of segmentsOf(envelope).slice(0, -1)) expect(segment.length).toBeGreaterThan(2048);
        }
      },
      30,
    );
  });

  test("takes typing at its end into its last segment", () => {
    let envelope = makeEnvelope(KEYS, NAME, TEXT);
    const first = segmentsOf(envelope);
    for (let count = 1; count <= 10; count++)
      envelope = makeEnvelope(KEYS, NAME, TEXT + "x".repeat(count), [], envelope);
    expect(segmentsOf(envelope)).toHaveLength(first.length);
    expect(segmentsOf(envelope).slice(0, -2)).toEqual(first.slice(0, -2));
  });

  test("is damaged if a segment is missing, moved, repeated, changed or of another version", () => {
    const earlier = makeEnvelope(KEYS, NAME, `a${TEXT}`);
    const envelope = makeEnvelope(KEYS, NAME, `b${TEXT}`, [], earlier);
    const segments = segmentsOf(envelope);
    for (const changed of [
      segments.slice(1),
      segments.slice(0, -1),
      segments.toSpliced(-2, 1),
      [segments[1], segments[0], ...segments.slice(2)],
      [segments[0], ...segments],
      segments.with(1, segments[1].slice(0, 16) + segments[2].slice(16)),
      segments.with(0, segmentsOf(earlier)[0]),
      [],
    ]) {
      expect(open(KEYS, NAME, withSegments(envelope, changed))).toEqual({ problem: "DAMAGED" });
    }
    expect(open(KEYS, "memos/other", envelope)).toEqual({ problem: "DAMAGED" });
    expect(open(KEYS, NAME, `1.key.${segments[0]}..`)).toEqual({ problem: "DAMAGED" });
  });

  test("shows neither that passages repeat, nor that another note has them", () => {
    const text = "x".repeat(65_536);
    const envelope = makeEnvelope(KEYS, NAME, text);
    const other = makeEnvelope(KEYS, "memos/other", text, [], envelope);
    const segments = [...segmentsOf(envelope), ...segmentsOf(other)];
    expect(new Set(segments).size).toBe(segments.length);
    expect(open(KEYS, "memos/other", other)).toEqual({ json: text });
  });

  test("still opens in format 1, and is then followed by one in segments", () => {
    const old = `1.key.${encrypt(key, `satchel 1 key ${NAME}`, new TextEncoder().encode(TEXT))}..`;
    expect(open(KEYS, NAME, old)).toEqual({ json: TEXT });
    expect(open(KEYS, NAME, makeEnvelope(KEYS, NAME, `${TEXT}!`, [], old))).toEqual({ json: `${TEXT}!` });
  });
});

describe("a long protected note", () => {
  const [first, ...later] = textsAfterCuts(200_000, 6);
  const history = [first, ...later.slice(0, -1)].reverse();
  /** Of the 1.6 MB that six envelopes have. */
  const SHARED_BYTES = 500_000;

  test.each([true, false])(
    "has a history that grows with the edits (protected from the start: %s)",
    async (isProtected) => {
      const core = await unlockedCore();
      const note = await core.create({ content: first, protected: isProtected });
      for (const content of later) await core.patch(note.name, { content });
      await core.protect(note);
      expect(historyBytes(core.sql)).toBeLessThan(SHARED_BYTES);

      const copy = withVault(startCore());
      await importFile(copy, await exportZip(core));
      await copy.unlock();
      expect(await contentsOf(copy, note.name)).toEqual(history);
      expect(historyBytes(copy.sql)).toBeLessThan(SHARED_BYTES);
    },
  );

  test("syncs about a segment for each save, also to a locked device", async () => {
    const { world, laptop, phone } = await pairWith();
    await withVault(laptop).post("vault:setup", { passphrase: PASSPHRASE });
    const { name } = await laptop.secret(first);
    await syncAll(laptop, phone);
    const traffic = await trafficOf(world, async () => {
      for (const content of later) {
        await laptop.patch(name, { content });
        await syncAll(laptop, phone);
      }
    });
    // Each save travels up and down, and so does the version that it replaces.
    expect(traffic).toBeLessThan(later.length * 4 * 15_000);
    await withVault(phone).unlock();
    expect((await phone.get(name)).content).toBe(later.at(-1));
    expect(await contentsOf(phone, name)).toEqual(history);
  });
});
