import { expect, test } from "vitest";
import { decode } from "../../../worker/core/transfer/sync/codec.ts";
import { importFolder } from "../support/transfer.ts";
import { intercept, pairWith } from "./helpers.ts";

const TOO_LONG = "The note is too long: its content has 9001 bytes, and the limit is 9000 bytes.";

/** Gives the refusal of a note that is too long for the server, and its entry in the log. */
async function refuse({ server, laptop }) {
  await laptop.create("x".repeat(9001));
  await server.patch("instance/settings/MEMO_RELATED", { memoRelatedSetting: { contentLengthLimit: 9000 } });
  await laptop.run();
  const { refusals } = await laptop.get("sync/refusals");
  const { entries } = await laptop.get("sync/log");
  return { refusal: refusals[0], entry: entries.find(({ level }) => level === "WARNING") };
}

test("a server's refusal reaches the device with its code and parameters", async () => {
  const { refusal, entry } = await refuse(await pairWith());
  const cause = { code: "note.too-long", text: TOO_LONG, params: { bytes: 9001, limit: 9000 } };
  expect(refusal).toMatchObject({ reason: TOO_LONG, reasonInfo: cause });
  expect(entry).toMatchObject({
    message: `The server refused a change. ${TOO_LONG}`,
    messageInfo: { code: "sync.change-refused", params: { cause } },
  });
});

test.each([
  ["no code", undefined],
  ["a malformed one", { text: TOO_LONG, code: "note.too-long", params: { bytes: { text: 1 } } }],
])("a refusal with %s keeps its English", async (_, reasonInfo) => {
  const pair = await pairWith();
  intercept(pair.world, ":push", async (_request, deliver) => {
    const reply = await decode(await deliver());
    return Response.json({ ...reply, outcomes: reply.outcomes.map((outcome) => ({ ...outcome, reasonInfo })) });
  });
  const { refusal } = await refuse(pair);
  expect(refusal.reason).toBe(TOO_LONG);
  expect(refusal.reasonInfo).toEqual({ text: TOO_LONG });
});

test("what an earlier release stored as English still shows", async () => {
  const pair = await pairWith();
  const { laptop } = pair;
  await refuse(pair);
  const { name } = await importFolder(laptop, { "a.md": "![](gone.png)" });
  const text = "{a} is not JSON.";
  laptop.sql.run("UPDATE jobs SET error = ?", [text]);
  laptop.sql.run("UPDATE import_remarks SET reason = ?", [text]);
  laptop.sql.run("UPDATE sync_log SET message = ?", [text]);
  laptop.sql.run("UPDATE pending SET reason = ? WHERE hold = 'REFUSED'", [text]);

  const report = await laptop.get(name);
  expect(report).toMatchObject({
    error: text,
    errorInfo: { text },
    warnings: [{ reason: text, reasonInfo: { text } }],
  });
  expect((await laptop.get("sync/log")).entries[0]).toMatchObject({ message: text, messageInfo: { text } });
  expect((await laptop.get("sync/refusals")).refusals[0]).toMatchObject({ reason: text, reasonInfo: { text } });
});
