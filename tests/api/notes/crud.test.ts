import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Note } from "../../../worker/contract/notes.ts";
import { coreWith, DAY, startCore } from "../support/core.ts";
import { forAll } from "../support/property.ts";

describe("create", () => {
  test("answers in Memos' shape, with every default", async () => {
    const note = await startCore().create("# Plans\n- [ ] see [this](https://example.org) `now` #trip/japan");
    expect(Note.strict().parse(note)).toMatchObject({
      name: expect.stringMatching(/^memos\/\w{22}$/),
      state: "NORMAL",
      creator: "users/owner",
      createTime: "2026-03-04T05:06:07Z",
      updateTime: "2026-03-04T05:06:07Z",
      visibility: "PRIVATE",
      tags: ["trip", "trip/japan"],
      pinned: false,
      attachments: [],
      relations: [],
      reactions: [],
      property: { hasLink: true, hasTaskList: true, hasCode: true, hasIncompleteTasks: true, title: "Plans" },
      snippet: "Plans see this now #trip/japan",
    });
  });

  test("takes snake_case, enum numbers, offsets and unknown keys", async () => {
    const body = { create_time: "2020-01-01T08:00:00.5+08:00", visibility: 3, state: "ARCHIVED", pinned: true, x: 1 };
    expect(await startCore().create(body)).toMatchObject({
      content: "",
      createTime: "2020-01-01T00:00:00Z",
      visibility: "PUBLIC",
      state: "ARCHIVED",
      pinned: true,
    });
  });

  test("uses a given id once", async () => {
    const core = startCore();
    expect((await core.post("memos?memoId=my-id", { content: "a" })).name).toBe("memos/my-id");
    expect(await core.send("POST", "memos?memoId=my-id", { content: "b" })).toMatchObject({ status: 409 });
    expect(await core.contents("memos")).toEqual(["a"]);
  });

  test("keeps any text byte for byte", async () => {
    const core = startCore();
    const awkward = fc.constantFrom("\uFEFFbom", "nul\0inside", "crlf\r\nand cr\r", " \t edges \n\n", "e\u0301");
    await forAll([fc.oneof(awkward, fc.string({ unit: "binary" }))], async (content) => {
      expect((await core.get((await core.create(content)).name)).content).toBe(content);
    });
  });

  test("counts the 5 MB limit in bytes", async () => {
    const core = startCore();
    const fits = "é".repeat(2.5 * 1024 * 1024);
    expect((await core.create(fits)).content).toBe(fits);
    const { status, json } = await core.send("POST", "memos", { content: `${fits}x` });
    expect([status, json.message]).toEqual([400, expect.stringContaining("5 MB")]);
    expect((await core.get("memos")).memos).toHaveLength(1);
  });
});

describe("patch", () => {
  test("takes the body's keys as the mask, or the mask in either spelling", async () => {
    const core = startCore();
    const { name } = await core.create({ content: "a", pinned: true });
    expect(await core.patch(name, { content: "b" })).toMatchObject({ content: "b", pinned: true });
    const body = { content: "ignored", createTime: "2001-02-03T04:05:06Z" };
    for (const mask of ["updateMask=create_time", "update_mask=createTime,unheard_of"]) {
      expect(await core.patch(`${name}?${mask}`, body)).toMatchObject({ content: "b", createTime: body.createTime });
    }
    expect((await core.patch(`${name}?updateMask=pinned`, {})).pinned).toBe(false);
  });

  test("never empties a note by omission", async () => {
    const core = startCore();
    const { name } = await core.create("words");
    expect((await core.send("PATCH", `${name}?updateMask=content`, { pinned: true })).status).toBe(400);
    expect((await core.send("PATCH", name, { contnet: "typo" })).json.message).toContain("contnet");
    expect(await core.contents("memos")).toEqual(["words"]);
  });

  test("sets updateTime on an edit, unless one is given", async () => {
    const core = startCore();
    const { name, updateTime } = await core.create("a");
    core.pass(60);
    expect((await core.patch(name, { pinned: true })).updateTime).toBe(updateTime);
    expect((await core.patch(name, { content: "b" })).updateTime).toBe("2026-03-04T05:07:07Z");
    expect((await core.patch(name, { content: "c", updateTime })).updateTime).toBe(updateTime);
  });

  test("leaves the state alone for STATE_UNSPECIFIED", async () => {
    const core = startCore();
    const { name } = await core.create({ content: "a", state: "ARCHIVED" });
    expect((await core.patch(name, { content: "b", state: "STATE_UNSPECIFIED" })).state).toBe("ARCHIVED");
  });

  test("refuses a stale etag, even when the clock stands still or goes back", async () => {
    const core = startCore();
    const { name, etag } = await core.create("a");
    core.pass(-DAY);
    const fresh = await core.patch(name, { content: "b", etag });
    expect((await core.send("PATCH", name, { content: "c", etag })).status).toBe(409);
    expect((await core.patch(name, { content: "d", etag: fresh.etag })).content).toBe("d");
  });
});

describe("delete", () => {
  test("moves a note to the trash, from where it returns to its old state", async () => {
    const core = startCore();
    const { name } = await core.create({ content: "a", state: "ARCHIVED" });
    expect(await core.remove(name)).toEqual({});
    expect((await core.send("GET", name)).status).toBe(404);
    expect(await core.contents("memos?state=ARCHIVED")).toEqual([]);
    expect(await core.contents("memos?state=DELETED")).toEqual(["a"]);
    expect((await core.post(`${name}:undelete`)).state).toBe("ARCHIVED");
  });

  test("the trash is emptied after 30 days, and not before", async () => {
    const core = await coreWith("kept");
    await core.remove((await core.create("binned")).name);
    await core.liveThrough(30 * DAY - 1);
    expect(await core.contents("memos?state=DELETED")).toEqual(["binned"]);
    core.pass(2);
    await core.finishChores();
    expect(await core.contents("memos?state=DELETED")).toEqual([]);
    expect(await core.contents("memos")).toEqual(["kept"]);
  });
});

test.each([
  ["POST", "memos", "{", 400, 3, "not valid JSON"],
  ["POST", "memos", "[]", 400, 3, "JSON object"],
  ["POST", "memos", "", 400, 3, "empty"],
  ["POST", "memos", new Uint8Array([0x22, 0xff, 0x22]), 400, 3, "UTF-8"],
  ["POST", "memos", { content: 7 }, 400, 3, "content"],
  ["POST", "memos", { visibility: "SECRET" }, 400, 3, "visibility"],
  ["POST", "memos", { createTime: "yesterday" }, 400, 3, "createTime"],
  ["POST", "memos?memoId=-a", {}, 400, 3, "memoId"],
  ["GET", "memos/unknown", undefined, 404, 5, "unknown"],
  ["PATCH", "memos/unknown", { content: "a" }, 404, 5, "unknown"],
  ["DELETE", "memos/unknown", undefined, 404, 5, "unknown"],
  ["GET", "memos?state=GONE", undefined, 400, 3, "state"],
  ["GET", "memos?pageSize=1&pageSize=2", undefined, 400, 3, "pageSize"],
  ["GET", "memos?pageToken=junk", undefined, 400, 3, "pageToken"],
  ["GET", "memos?orderBy=content", undefined, 400, 3, "orderBy"],
  ["GET", "users/nobody", undefined, 404, 5, "nobody"],
  ["GET", "nothing", undefined, 404, 5, "nothing"],
  ["PUT", "memos", {}, 501, 12, "PUT"],
])("%s %s with %j is refused with its cause", async (method, path, body, status, code, cause) => {
  expect(await startCore().send(method, path, body)).toEqual({
    status,
    json: {
      code,
      message: expect.stringContaining(cause),
      messageInfo: expect.objectContaining({ text: expect.stringContaining(cause) }),
      details: [],
    },
  });
});
