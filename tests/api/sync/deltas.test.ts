import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SYNC_HEADER } from "../../../worker/contract/channel.ts";
import { applyChanges } from "../../../worker/contract/diff.ts";
import { createDigest } from "../../../worker/core/kernel/bytes/digest.ts";
import { changesBetween } from "../../../worker/core/kernel/bytes/text-changes.ts";
import { PROTOCOL } from "../../../worker/core/transfer/sync/protocol.ts";
import { readRecord } from "../../../worker/core/transfer/sync/versions.ts";
import { contentsOf, textsAfterCuts } from "../revisions/helpers.ts";
import { forAll, textOf } from "../support/property.ts";
import { SHAPES, textInShape } from "../support/shapes.ts";
import { everythingOf, syncAll } from "../support/sync.ts";
import { intercept, lost, pairWith, textAt } from "./helpers.ts";
import { trafficOf } from "./traffic.ts";

const TEXT = textInShape("prose", 60_000);
/** A few rounds with no long text in them. */
const LITTLE = 8000;

const inserted = (text, at, words) => text.slice(0, at) + words + text.slice(at);

describe("about what has changed is sent", () => {
  test.each([
    ["prose", textInShape("prose", 100_000)],
    ["one word", "a".repeat(100_000)],
  ])("for ten one-letter saves of %s", async (_, first) => {
    const { world, laptop, phone, name, agreed } = await pairWith(first);
    let content = first;
    const traffic = await trafficOf(world, async () => {
      for (let save = 1; save <= 10; save++) {
        content = inserted(content, save * 9000, "x");
        await laptop.patch(name, { content });
        await laptop.sync();
        await phone.sync();
      }
    });
    expect(traffic).toBeLessThan(30_000);
    expect(await agreed(textAt(name))).toBe(content);
    expect(await contentsOf(phone, name)).toEqual([first]);
  });

  test("for a change that leaves the text alone", async () => {
    const { world, laptop, phone, name } = await pairWith(TEXT);
    await laptop.patch(name, { pinned: true });
    expect(await trafficOf(world, () => syncAll(laptop, phone))).toBeLessThan(LITTLE);
    expect(await phone.get(name)).toMatchObject({ pinned: true, content: TEXT });
  });

  test("to a device that has missed any edits, and restarts of both", async () => {
    const { world, server, phone, name } = await pairWith(TEXT.slice(0, 20_000));
    const edit = fc.tuple(fc.nat(), fc.nat(40), textOf(["a", " ", "\n", "😀", "😁"], { maxLength: 20 }));
    let content = TEXT.slice(0, 20_000);
    await forAll(
      [fc.array(fc.array(edit, { maxLength: 3 }), { maxLength: 6 })],
      async (saves) => {
        for (const edits of saves) {
          for (const [place, length, words] of edits) {
            // Most edits fall close together, so that they change each other's words.
            const at = place % 3 ? place % 100 : content.length - (place % 100);
            content = (content.slice(0, at) + words + content.slice(at + length)).toWellFormed();
          }
          await server.patch(name, { content });
        }
        world.server.restart();
        phone.restart();
        expect(await trafficOf(world, phone.sync)).toBeLessThan(LITTLE);
        expect((await phone.get(name)).content).toBe(content);
      },
      25,
    );
  });

  test("when two devices have edited, and one merges", async () => {
    const { world, laptop, phone, name, agreed } = await pairWith(TEXT);
    await laptop.patch(name, { content: `First.\n\n${TEXT}` });
    await phone.patch(name, { content: `${TEXT}\n\nLast.` });
    expect(await trafficOf(world, () => syncAll(laptop, phone))).toBeLessThan(2 * LITTLE);
    expect(await agreed(textAt(name))).toBe(`First.\n\n${TEXT}\n\nLast.`);
  });

  test("when the answer to a push is lost", async () => {
    const { world, laptop, name, agreed } = await pairWith(TEXT);
    await laptop.patch(name, { content: `a ${TEXT}` });
    intercept(world, "records:push", (_, deliver) => deliver().then(lost));
    await laptop.run();
    await laptop.patch(name, { content: `a b ${TEXT}` });
    expect(await trafficOf(world, laptop.sync)).toBeLessThan(LITTLE);
    expect(await agreed(textAt(name))).toBe(`a b ${TEXT}`);
  });

  test("for the versions that pile up offline, and a new device gets the text once", async () => {
    const [first, ...later] = textsAfterCuts(150_000, 20);
    const { world, laptop, phone, name } = await pairWith(first);
    for (const content of later) await laptop.patch(name, { content });
    expect(await trafficOf(world, () => syncAll(laptop, phone))).toBeLessThan(first.length / 2);

    const tablet = world.addDevice();
    await tablet.link("ana");
    expect(await trafficOf(world, tablet.sync)).toBeLessThan(1.5 * first.length);
    for (const device of [phone, tablet]) expect(await everythingOf(device)).toEqual(await everythingOf(laptop));
    expect(await contentsOf(tablet, name)).toHaveLength(20);
  });

  test("to the devices of other people who read the note", async () => {
    const { world, server, name } = await pairWith({ content: TEXT, visibility: "PROTECTED" });
    const bens = await world.linkedDevice("ben");
    await server.patch(name, { content: `a ${TEXT}` });
    expect(await trafficOf(world, bens.sync)).toBeLessThan(LITTLE);
    expect((await bens.get(name)).content).toBe(`a ${TEXT}`);
  });
});

test("the changes between two texts of any shape are exact, and short where the edits are", () => {
  for (const shape of Object.keys(SHAPES)) {
    const before = textInShape(shape, shape === "short lines" ? 400_000 : 40_000);
    const after = [before.length - 99, 5000, 99].reduce((text, at) => inserted(text, at, "q"), before);
    const changes = changesBetween(before, after);
    expect(applyChanges(before, changes), shape).toBe(after);
    expect(JSON.stringify(changes).length, shape).toBeLessThan(before.length / 2);
    expect(applyChanges(before, changesBetween(before, TEXT)), shape).toBe(TEXT);
  }
});

describe("a delta is not applied to another text than its base", () => {
  const drift = ({ sql }) => sql.run("UPDATE note_bodies SET content = 'Z' || substr(content, 2)");

  test("on the server, which asks for the whole", async () => {
    const { world, server, laptop, name } = await pairWith(TEXT);
    drift(world.server);
    await laptop.patch(name, { content: `${TEXT} more` });
    expect(await laptop.sync()).toMatchObject({ pendingCount: 0 });
    expect((await server.get(name)).content).toBe(`${TEXT} more`);
    expect(await contentsOf(server, name)).toEqual([TEXT]);
  });

  test("on a device, which fetches the whole", async () => {
    const { server, phone, name } = await pairWith(TEXT);
    drift(phone);
    await server.patch(name, { content: `${TEXT} more` });
    await phone.sync();
    expect((await phone.get(name)).content).toBe(`${TEXT} more`);
    expect(await contentsOf(phone, name)).toEqual([TEXT]);
  });

  test("if the server has forgotten where the edits were", async () => {
    const { world, server, phone, name } = await pairWith(TEXT);
    await server.patch(name, { content: `a ${TEXT}` });
    world.server.sql.run("DELETE FROM text_edits");
    await server.patch(name, { content: `a ${TEXT} b` });
    await phone.sync();
    expect((await phone.get(name)).content).toBe(`a ${TEXT} b`);
  });

  test("and a server that is restored before the whole is fetched is followed from its own log on", async () => {
    const { world, server, phone, name, agreed } = await pairWith(TEXT);
    const backup = world.server.backUp();
    drift(phone);
    for (let count = 0; count < 20; count++) await server.patch(name, { content: `${TEXT} ${count}` });
    intercept(world, "records:pull", (_, deliver, count) => {
      if (count === 2) world.server.restore(backup);
      return deliver();
    });
    await phone.sync();
    const later = await server.create("after the restore");
    expect(await agreed(textAt(later.name), [phone])).toBe("after the restore");
  });
});

describe("a pushed delta", () => {
  async function pushCopy(world, client, name, changes) {
    const base = { kind: "note", id: name.slice("memos/".length) };
    const { uid: author } = await client.get("sync/account", undefined, { [SYNC_HEADER]: String(PROTOCOL) });
    const state = { ...readRecord(world.server.sql, base).state, author, content: "" };
    const deltas = { content: { base, changes, checksum: (await createDigest())(TEXT) } };
    const record = { kind: "note", id: "copy", version: { phone: 1 }, base: {}, stamps: {}, state, deltas };
    const message = { device: "phone", source: "start", records: [record] };
    return (await client.send("POST", "sync/records:push", message, { [SYNC_HEADER]: String(PROTOCOL) })).json;
  }

  test("builds only on the sender's own records", async () => {
    const { world, server, name } = await pairWith(TEXT);
    expect((await pushCopy(world, world.account("ben"), name, [])).outcomes).toEqual([{ result: "WHOLE" }]);
    expect((await pushCopy(world, server, name, [])).outcomes).toEqual([{ result: "APPLIED" }]);
    expect((await server.get("memos/copy")).content).toBe(TEXT);
  });

  test("is refused if its changes are out of order", async () => {
    const { world, server, name } = await pairWith(TEXT);
    const changes = [9, 0].map((start) => ({ start, end: start + 1, text: "" }));
    expect((await pushCopy(world, server, name, changes)).message).toContain("must be in order");
  });
});
