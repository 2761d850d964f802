import { expect, test } from "vitest";
import { shortDigest } from "../../../worker/core/kernel/bytes/digest.ts";
import { syncAll } from "../support/sync.ts";
import { PASSPHRASE, withVault } from "../support/vault.ts";
import { pairWith } from "../sync/helpers.ts";

const NOTE = { title: "Divorce", content: "Call [[Lawyer]]" };

/** The phone stays locked, so it keeps its lists of crossed changes. */
async function start() {
  const pair = await pairWith();
  await withVault(pair.laptop).post("vault:setup", { passphrase: PASSPHRASE });
  await syncAll(pair.laptop, pair.phone);
  return pair;
}

const digestsIn = (stored) => ["divorce", "lawyer"].filter((name) => stored.includes(shortDigest(name)));
const fileOf = (device) => Buffer.from(device.backUp().bytes);
/** Only protecting wipes a device's free pages. */
const listsOf = (device) => JSON.stringify(device.sql.all("SELECT * FROM meta"));

test.each([
  ["protected", (device, name) => device.patch(name, { protected: true }), fileOf],
  ["erased", (device, name) => device.remove(name).then(() => device.remove("trash")), listsOf],
])("a locked device keeps no digest of the title or links of a note that is %s elsewhere", async (_, hide, read) => {
  const { laptop, phone } = await start();
  const { name } = await phone.create(NOTE);
  await laptop.secret("Other");
  await syncAll(laptop, phone);
  expect(digestsIn(read(phone))).toEqual(["divorce", "lawyer"]);
  await hide(laptop, name);
  await syncAll(laptop, phone);
  while (await phone.app.maintain());
  expect(digestsIn(read(phone))).toEqual([]);
});

test("nor of a link that it was shown the target of", async () => {
  const { laptop, phone } = await start();
  await laptop.secret("Other");
  await laptop.create({ title: "Lawyer" });
  await syncAll(laptop, phone);
  const { name } = await phone.create(NOTE.content);
  await syncAll(laptop, phone);
  expect(digestsIn(fileOf(phone))).toEqual(["lawyer"]);
  await laptop.protect({ name });
  await syncAll(laptop, phone);
  while (await phone.app.maintain());
  expect(digestsIn(fileOf(phone))).toEqual([]);
});

test("nor does it list the title of a note whose protection crosses a change of its own", async () => {
  const { laptop, phone } = await start();
  const { name } = await laptop.create(NOTE);
  await syncAll(laptop, phone);
  await phone.create("Unsent");
  await laptop.patch(name, { protected: true });
  await syncAll(laptop, phone);
  while (await phone.app.maintain());
  expect(digestsIn(fileOf(phone))).toEqual([]);
});
