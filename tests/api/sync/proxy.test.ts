import { expect, test } from "vitest";
import { textInShape } from "../support/shapes.ts";
import { intercept, pairWith } from "./helpers.ts";

const page = (status) => new Response("<html><h1>No</h1></html>", { status, headers: { "Content-Type": "text/html" } });

/** Gives the requests that the proxy has turned away. */
function limitBodies(world, bytes) {
  const refused = [];
  intercept(world, "/sync/", async (request, deliver) => {
    if ((await request.clone().arrayBuffer()).byteLength <= bytes) return deliver();
    refused.push(request);
    return page(413);
  });
  return refused;
}

test("a note that is too large for a proxy is listed as refused, and holds no other back", async () => {
  const { world, server, laptop } = await pairWith();
  const refused = limitBodies(world, 10_000);
  await laptop.create("before");
  const large = await laptop.create(textInShape("prose", 60_000));
  await laptop.create("after");
  await laptop.sync();
  expect((await server.contents("memos")).sort()).toEqual(["after", "before"]);
  expect((await laptop.get("sync/refusals")).refusals).toMatchObject([
    { memo: large.name, reason: expect.stringContaining("Raise its limit") },
  ]);

  refused.length = 0;
  await laptop.create("later");
  await laptop.app.sync.runRound();
  expect(await server.contents("memos")).toContain("later");
  expect(refused).toEqual([]);

  limitBodies(world, Number.POSITIVE_INFINITY);
  expect(await laptop.sync()).toMatchObject({ pendingCount: 0 });
  expect((await server.get(large.name)).content).toBe(large.content);
});

test("a file that is too large for a proxy holds no other back", async () => {
  const { world, server, laptop } = await pairWith();
  limitBodies(world, 10_000);
  await laptop.upload("large.txt", "x".repeat(20_000));
  await laptop.upload("small.txt");
  await laptop.run();
  expect((await server.get("attachments")).attachments).toMatchObject([{ filename: "small.txt" }]);
  expect((await laptop.get("sync/refusals")).refusals).toMatchObject([{ label: "large.txt" }]);
});

test("another answer of a proxy is named in the status", async () => {
  const { world, laptop } = await pairWith();
  intercept(world, "/sync/", () => page(403));
  expect(await laptop.run()).toMatchObject({
    lastErrorReason: "SERVER_UNREACHABLE",
    lastError: expect.stringContaining("HTTP 403"),
  });
});
