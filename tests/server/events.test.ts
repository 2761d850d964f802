import { expect, test } from "vitest";
import { idOf } from "../../worker/contract/ids.ts";
import { startCore } from "../api/support/core.ts";

/** Gives a function that waits for the stream's end, and gives its messages. */
async function listenTo(client, query = "") {
  const text = (await client.fetch(`sse${query}`)).text();
  return async () => Array.from((await text).matchAll(/^data: (.*)/gm), ([, json]) => JSON.parse(json));
}

test("each user hears of what they can read, and of a note's leaving", async () => {
  const core = startCore();
  const [ann, kim, admin] = [core.user("ann"), core.user("kim"), core.user("admin", "ADMIN")];
  expect(await core.withToken().status("GET", "sse")).toBe(401);
  const streams = await Promise.all([listenTo(ann), listenTo(kim), listenTo(admin), listenTo(kim, "?changes=true")]);
  const secret = await ann.create({ content: "secret", attachments: [await ann.upload("a.txt")] });
  await ann.post(`${secret.name}/comments`, { content: "aside" });
  await ann.post(`${secret.name}/attributes`, { key: "k" });
  await ann.remove(`${secret.name}?erase=true`);
  const { name } = await ann.create({ content: "shared", visibility: "PROTECTED" });
  const comment = await kim.post(`${name}/comments`, { content: "hi" });
  await kim.remove((await kim.post(`${name}/reactions`, { reaction: { reactionType: "👍" } })).name);
  await kim.remove(comment.name);
  await ann.patch(name, { visibility: "PRIVATE" });
  await ann.patch(name, { content: "private now" });
  // Being archived ends a stream.
  for (const username of ["ann", "kim", "admin"]) await core.patch(`users/${username}`, { state: "ARCHIVED" });

  const [author, stranger, administrator, batches] = await Promise.all(streams.map((messages) => messages()));
  const shared = [
    { type: "memo.created", name },
    { type: "memo.comment.created", name },
    { type: "reaction.upserted", name },
    { type: "reaction.deleted", name },
    { type: "memo.deleted", name: comment.name, parent: name },
    { type: "memo.updated", name },
  ];
  expect([stranger, administrator]).toEqual([shared, shared]);
  expect([author[0], author.slice(-7)]).toEqual([{ type: "memo.created", name: secret.name }, [...shared, shared[5]]]);
  expect(JSON.stringify(batches)).not.toContain(idOf(secret.name));
  expect(batches.slice(1).map(({ after }) => after)).toEqual(batches.slice(0, -1).map(({ upTo }) => upTo));
});
