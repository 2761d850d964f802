import { createHmac } from "node:crypto";
import { describe, expect, test } from "vitest";
import { mayConnect, rangesOf } from "../../server/net/addresses.ts";
import { DAY, startCore } from "../api/support/core.ts";
import { importFolder } from "../api/support/transfer.ts";
import { listen } from "./support/listen.ts";

const ALLOWED = { server: { allow: ["127.0.0.1"] } };
const preview = (core, url) => core.get(`memos/-/linkMetadata?url=${encodeURIComponent(url)}`);

describe("the address guard", () => {
  const NOT_PUBLIC =
    `127.0.0.1 127.9.9.9 0.0.0.0 10.1.2.3 172.31.0.1 192.168.1.1 169.254.10.20 100.64.0.1 224.0.0.1 255.255.255.255
    :: ::1 fe80::1%eth0 fd00::1 ff02::1 ::ffff:127.0.0.1 ::ffff:a9fe:a14 64:ff9b::10.0.0.1 2002:7f00:1:: ::127.0.0.1 nonsense`.split(
      /\s+/,
    );

  test("passes public addresses, and the ranges that the operator opens", () => {
    const PUBLIC = ["8.8.8.8", "172.32.0.1", "2606:4700::1111", "::ffff:8.8.8.8", "64:ff9b::8.8.8.8"];
    expect([...NOT_PUBLIC, ...PUBLIC].filter((address) => mayConnect(address, rangesOf([])))).toEqual(PUBLIC);
    expect(NOT_PUBLIC.filter((address) => mayConnect(address, rangesOf(["10.1.0.0/16", "fd00::1"])))).toEqual([
      "10.1.2.3",
      "fd00::1",
    ]);
  });

  test("holds for a name, and for any spelling of an address", async () => {
    const site = await listen((_, response) => response.end());
    const core = startCore({ server: { resolver: async () => [{ address: "127.0.0.1", family: 4 }] } });
    for (const host of ["site.test", "127.0.0.1", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"]) {
      await expect(preview(core, `http://${host}:${site.port}/`)).rejects.toThrow("is a private address");
    }
    expect(site.received).toEqual([]);
  });

  test("holds after a redirect, and when a name changes its answer", async () => {
    const inner = await listen((_, response) => response.end(), "127.0.0.2");
    const outer = await listen(({ url }, response) =>
      response.writeHead(302, { Location: url === "/out" ? inner.url : "/again" }).end(),
    );
    const answers = ["127.0.0.1", "127.0.0.2"];
    const core = startCore({
      server: { allow: ["127.0.0.1"], resolver: async () => [{ address: answers.shift(), family: 4 }] },
    });
    await expect(preview(core, `${outer.url}/out`)).rejects.toThrow("is a private address");
    await expect(preview(core, `http://site.test:${outer.port}/`)).rejects.toThrow("is a private address");
    await expect(preview(core, `${outer.url}/loop`)).rejects.toThrow("redirects more than 5 times");
    expect(inner.received).toEqual([]);
  });
});

test("a link preview reads a page in its own encoding, only its start, and only once", async () => {
  const head = `<meta charset=windows-1252><TITLE>Caf\xe9 &amp;\n tea</TITLE><meta name="Description" content="Open"><meta property=og:image content=/a.png>`;
  const site = await listen((_, response) =>
    response.writeHead(200, { "Content-Type": "text/html" }).write(Buffer.from(head.padEnd(600_000), "latin1")),
  );
  const core = startCore(ALLOWED);
  const expected = { url: site.url, title: "Café & tea", description: "Open", image: `${site.url}/a.png` };
  expect(await preview(core, site.url)).toEqual(expected);
  expect([await core.post("memos/-/linkMetadata:batchGet", { urls: [site.url] }), site.received.length]).toEqual([
    { linkMetadata: [expected] },
    1,
  ]);
  await expect(preview(core, "file:///notes.txt")).rejects.toThrow("http or https");
});

describe("a webhook", () => {
  async function hooked(options = ALLOWED) {
    const receiver = { status: 200 };
    const site = await listen((_, response) => response.writeHead(receiver.status).end());
    const core = startCore(options);
    const hook = await core.post("users/owner/webhooks", { url: site.url });
    return {
      core,
      hook,
      receiver,
      site,
      log: async (client = core) => (await client.get(`${hook.name}/deliveries`)).deliveries,
    };
  }

  test("gets each kind of event once, signed, with the API's own JSON", async () => {
    const { core, hook, site } = await hooked();
    const note = await core.create({
      content: "one",
      visibility: "PROTECTED",
      attachments: [await core.upload("a.txt")],
    });
    await core.patch(note.name, { content: "two" });
    await core.user("kim").post(`${note.name}/comments`, { content: "three" });
    await core.user("kim").create("not the owner's");
    await importFolder(core, { "a.md": "imported" });
    await core.remove(`${note.name}?erase=true`);
    await core.app.deliver();
    const bodies = site.received.map(({ body }) => JSON.parse(body));
    expect(bodies[0]).toEqual({
      url: site.url,
      activityType: "memos.memo.created",
      creator: "users/owner",
      memo: note,
    });
    expect(bodies.map(({ activityType, memo }) => `${activityType} ${memo.content}`).slice(1)).toEqual([
      "memos.memo.updated two",
      "memos.memo.comment.created three",
      "memos.memo.deleted two",
    ]);
    const { signingSecret } = await core.get(`${hook.name}:getSigningSecret`);
    const [{ headers, body }] = site.received;
    const signature = createHmac("sha256", Buffer.from(signingSecret.replace("whsec_", ""), "base64"))
      .update(`${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`)
      .digest("base64");
    expect([headers["webhook-signature"], hook.signingSecret]).toEqual([`v1,${signature}`, ""]);
  });

  test("is tried again with growing pauses, across a restart, under one id", async () => {
    const { core, receiver, site, log } = await hooked();
    receiver.status = 503;
    await core.create("note");
    for (const seconds of [0, 1, 5, 5]) {
      core.pass(seconds);
      await core.app.deliver();
    }
    expect(await log()).toMatchObject([{ state: "PENDING", attempts: 2, outcome: "HTTP 503" }]);
    core.stop();
    receiver.status = 204;
    const restarted = startCore({ server: { ...ALLOWED.server, data: core.data } });
    restarted.pass(60);
    await restarted.app.deliver();
    expect(await log(restarted)).toMatchObject([{ state: "DELIVERED", attempts: 3 }]);
    expect(new Set(site.received.map(({ headers }) => headers["webhook-id"])).size).toBe(1);
  });

  test("to a private address is never sent, says so in its test, and is given up in the end", async () => {
    const { core, hook, site, log } = await hooked({});
    expect(await core.post(`${hook.name}:test`)).toMatchObject({
      state: "FAILED",
      outcome: expect.stringContaining("--allow-address"),
    });
    await core.create("note");
    for (let day = 0; day < 9; day++) await core.app.deliver().then(() => core.pass(DAY));
    expect([(await log())[0], site.received]).toMatchObject([{ state: "FAILED", attempts: 8 }, []]);
  });
});
