import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { filePath } from "../../../worker/contract/files.ts";
import { DAY, ON_SERVER, startCore } from "../support/core.ts";

const fileOf = (core, attachment, query = "", headers = {}) =>
  core.fetch(`/${filePath(attachment)}${query}`, { headers });
const names = (attachments) => attachments.map(({ filename }) => filename);
const listed = async (core, query = "") => names((await core.get(`attachments?${query}`)).attachments);

describe("upload", () => {
  test("answers in Memos' shape, and guesses a missing type", async () => {
    expect(await startCore().upload("Photo.JPG", "12345")).toEqual({
      name: expect.stringMatching(/^attachments\/\w{22}$/),
      createTime: "2026-03-04T05:06:07Z",
      filename: "Photo.JPG",
      content: "",
      externalLink: "",
      type: "image/jpeg",
      size: "5",
    });
  });

  test("takes raw bytes, and stores identical files once, under their hash", async () => {
    const core = startCore();
    const bytes = Uint8Array.from({ length: 4_500_000 }, (_, index) => index % 251);
    const raw = (name) =>
      core.post(`attachments:upload?filename=${name}`, bytes, { "Content-Type": "video/webm; codecs=vp8" });
    const [first] = await Promise.all([raw("a.webm"), raw("b.webm")]);
    expect(first).toMatchObject({ type: "video/webm", size: "4500000" });
    expect([...core.platform.files.stored.keys()]).toEqual([createHash("sha256").update(bytes).digest("hex")]);
    expect(Buffer.from(await (await fileOf(core, first)).arrayBuffer()).equals(bytes)).toBe(true);
  });

  test("a retry adds nothing", async () => {
    const core = startCore();
    const send = () =>
      core.post("attachments:upload?filename=a.txt&attachmentId=a", "text", { "Idempotency-Key": "k" });
    expect(await send()).toEqual(await send());
    expect(await listed(core)).toEqual(["a.txt"]);
  });

  test("a write that is cut off leaves no attachment, and its remains are not trusted", async () => {
    const core = startCore();
    const { files } = core.platform;
    const { write } = files;
    files.write = async (name) => {
      files.stored.set(name, new Blob(["junk"]));
      throw new Error("power cut");
    };
    await expect(core.upload("a.txt", "true")).rejects.toThrow("power cut");
    await expect(core.upload("b.txt", "lost")).rejects.toThrow("power cut");
    files.write = write;
    expect(await (await fileOf(core, await core.upload("a.txt", "true"))).text()).toBe("true");
    await core.finishChores();
    expect([await listed(core), files.stored.size]).toEqual([["a.txt"], 1]);
  });

  test.each([
    ["attachments", { content: "" }, {}, 400, "filename"],
    ["attachments", { filename: "../a" }, {}, 400, "slash"],
    ["attachments", { filename: "a\r\nb" }, {}, 400, "control"],
    ["attachments", { filename: "a", content: "%%%" }, {}, 400, "base64"],
    ["attachments", { filename: "a", memo: "memos/none" }, {}, 404, "none"],
    // Over a socket, a length that is not true cannot be sent.
    ...(ON_SERVER
      ? []
      : [["attachments:upload?filename=a", "x", { "Content-Length": String(2 ** 30 + 1) }, 400, "1 GiB"]]),
  ])("%s with %j is refused", async (path, body, headers, status, cause) => {
    expect(await startCore().send("POST", path, body, headers)).toMatchObject({
      status,
      json: { message: expect.stringContaining(cause) },
    });
  });
});

describe("a file", () => {
  test.each([
    ["bytes=2-4", 206, "234", "bytes 2-4/10"],
    ["bytes=7-", 206, "789", "bytes 7-9/10"],
    ["bytes=-2", 206, "89", "bytes 8-9/10"],
    ["bytes=8-99", 206, "89", "bytes 8-9/10"],
    ["bytes=10-", 416, "", "bytes */10"],
    ["bytes=-0", 416, "", "bytes */10"],
    ["bytes=4-2", 200, "0123456789", null],
    ["lines=1-2", 200, "0123456789", null],
  ])("answers Range: %s", async (Range, ...expected) => {
    const core = startCore();
    const response = await fileOf(core, await core.upload("a.mp3", "0123456789"), "", { Range });
    expect([response.status, await response.text(), response.headers.get("Content-Range")]).toEqual(expected);
  });

  test("is not sent again to a client that has it", async () => {
    const core = startCore();
    const attachment = await core.upload("a.png");
    const etag = (await fileOf(core, attachment)).headers.get("ETag");
    expect((await fileOf(core, attachment, "", { "If-None-Match": etag })).status).toBe(304);
    expect((await fileOf(core, attachment, "", { Range: "bytes=1-", "If-Range": '"other"' })).status).toBe(200);
  });

  test.each(["照片(1).jpg", "scan #2 100%.png", 'a "b"; c.png', "at 10:am"])("keeps the name %s", async (filename) => {
    const core = startCore();
    const { headers } = await fileOf(core, await core.upload(filename));
    expect(decodeURIComponent(headers.get("Content-Disposition").split("filename*=UTF-8''")[1])).toBe(filename);
  });

  test.each([
    "text/html",
    "TEXT/HTML; a=image/png",
    "image/svg+xml",
    "application/xhtml+xml",
    "text/xml",
    "video/x+xml",
    "text/javascript",
  ])("of type %s is a sandboxed download", async (type) => {
    const core = startCore();
    const { headers } = await fileOf(core, await core.upload("a.png", "<script>", { type }), "?thumbnail=true");
    expect(headers.get("Content-Type")).toBe(type === "image/svg+xml" ? type : "application/octet-stream");
    expect(headers.get("Content-Disposition")).toMatch(/^attachment/);
    expect(headers.get("Content-Security-Policy")).toMatch(/^sandbox;/);
  });

  test("has its thumbnail made once", async () => {
    const sizes = [];
    const core = startCore({ thumbnail: async (_, size) => sizes.push(size) && new Blob(["small"]) });
    const photo = await core.upload("a.png");
    const get = async () => (await fileOf(core, photo, "?thumbnail=1")).text();
    expect([...(await Promise.all([get(), get()])), await get(), sizes]).toEqual(["small", "small", "small", [600]]);
  });

  test("that was missing when its thumbnail was asked for gets one once it is back", async () => {
    const core = startCore({ thumbnail: async () => new Blob(["small"]) });
    const photo = await core.upload("a.png", "large");
    core.platform.files.stored.clear();
    expect((await fileOf(core, photo, "?thumbnail=1")).ok).toBe(false);
    await core.upload("again.png", "large");
    expect(await (await fileOf(core, photo, "?thumbnail=1")).text()).toBe("small");
  });

  test("that went missing is named by the integrity check", async () => {
    const core = startCore();
    await core.upload("gone.pdf");
    expect(await core.post("storage:check")).toEqual({ ok: true, problems: [] });
    core.platform.files.stored.clear();
    expect((await core.post("storage:check")).problems).toEqual([expect.stringContaining("gone.pdf")]);
  });
});

describe("a note's attachments", () => {
  async function withFiles() {
    const core = startCore();
    const [a, b] = [await core.upload("Übersicht.png"), await core.upload("b.pdf")];
    return { core, a, b, note: await core.create({ content: "note", attachments: [b, a] }) };
  }

  test("keep their order, and are found by name and kind", async () => {
    const { core, a, note } = await withFiles();
    await core.upload("c.txt", "c", { memo: note.name });
    expect(names((await core.get(`${note.name}/attachments`)).attachments)).toEqual([
      "b.pdf",
      "Übersicht.png",
      "c.txt",
    ]);
    expect(await core.search("ubersicht has:image has:file")).toEqual(["note"]);
    await core.patch(a.name, { filename: "plan.png" });
    expect([await core.search("ubersicht"), await core.search("plan")]).toEqual([[], ["note"]]);
  });

  test("go to the trash when left out, and come back to their note", async () => {
    const { core, a, b, note } = await withFiles();
    await core.patch(`${note.name}/attachments`, { attachments: [b] });
    expect([(await fileOf(core, a)).status, await listed(core, "state=DELETED")]).toEqual([404, [a.filename]]);
    expect(await core.search("has:image")).toEqual([]);
    await core.post(`${a.name}:undelete`);
    expect(names((await core.get(note.name)).attachments)).toEqual([b.filename, a.filename]);
  });

  test("follow their note through the trash, and their files go after 30 days", async () => {
    const { core, note } = await withFiles();
    await core.upload("copy.pdf", "b.pdf");
    await core.remove(note.name);
    expect(await listed(core)).toEqual(["copy.pdf"]);
    expect((await core.post(`${note.name}:undelete`)).attachments).toHaveLength(2);
    await core.remove(note.name);
    await core.liveThrough(31 * DAY);
    expect(await Promise.all([...core.platform.files.stored.values()].map((file) => file.text()))).toEqual(["b.pdf"]);
  });

  test("outlive it where another note shows them", async () => {
    const { core, a, note } = await withFiles();
    const other = await core.create(`![](/${filePath(a)})`);
    await core.remove(`${note.name}?erase=true`);
    await core.finishChores();
    expect(await core.get(a.name)).toMatchObject({ memo: other.name });
    expect((await fileOf(core, a)).status).toBe(200);
  });

  test("the library filters and pages", async () => {
    const { core } = await withFiles();
    await core.create(`[shown](/${filePath(await core.upload("linked.txt"))})`);
    await core.upload("stray.txt");
    const filter = (text) => listed(core, `filter=${encodeURIComponent(text)}`);
    expect(await filter("unused")).toEqual(["stray.txt"]);
    expect(await filter('mime_type.startsWith("image/") || filename == "b.pdf"')).toEqual(["b.pdf", "Übersicht.png"]);
    expect(await filter("memo_id == null")).toEqual(["stray.txt", "linked.txt"]);
    const { nextPageToken } = await core.get("attachments?pageSize=3");
    expect(await listed(core, `pageToken=${nextPageToken}`)).toEqual(["Übersicht.png"]);
  });

  test("emptying the trash and compacting give the space back", async () => {
    const { core, a } = await withFiles();
    await core.remove(a.name);
    await core.remove((await core.create("long ".repeat(100_000))).name);
    const before = await core.get("storage");
    await core.remove("trash");
    const after = await core.post("storage:compact");
    expect(after).toMatchObject({ noteCount: 1, attachmentCount: 1, freeBytes: 0, fileBytes: 5 });
    expect(after.databaseBytes).toBeLessThan(before.databaseBytes - 500_000);
    expect([(await core.post("storage:check")).ok, await core.search("note")]).toEqual([true, ["note"]]);
  });
});
