import { createDecipheriv } from "node:crypto";
import { argon2id } from "@noble/hashes/argon2.js";
import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { startCore } from "../support/core.ts";
import { PASSPHRASE, unlockedCore, withVault } from "../support/vault.ts";

const stateOf = async (core) => (await core.get("vault")).state;
const envelopes = ({ sql }) => sql.all("SELECT envelope FROM note_envelopes");

test("a passphrase is chosen once, and then opens the notes", async () => {
  const core = withVault(startCore());
  expect(await stateOf(core)).toBe("UNSET");
  expect(await core.reason("POST", "memos", { content: "x", protected: true })).toBe("VAULT_UNSET");
  expect(await core.reason("POST", "vault:unlock", { passphrase: "x" })).toBe("VAULT_UNSET");
  expect((await core.post("vault:setup", { passphrase: "Café au lait" })).recoveryKey).toMatch(/^(\w{4}-){7}\w{4}$/);
  const note = await core.secret("dear diary");
  expect(await core.status("POST", "vault:setup", { passphrase: "another" })).toBe(409);
  expect(await core.lock()).toMatchObject({ state: "LOCKED", noteCount: 1 });

  const before = core.database.bytes();
  expect(await core.reason("POST", "vault:unlock", { passphrase: "Cafe au lait" })).toBe("WRONG_PASSPHRASE");
  expect(await core.reason("POST", "vault:unlock", { recoveryKey: "0000" })).toBe("WRONG_PASSPHRASE");
  expect(await core.status("POST", "vault:unlock", {})).toBe(400);
  expect([await stateOf(core), Buffer.compare(before, core.database.bytes())]).toEqual(["LOCKED", 0]);

  await core.unlock("Café au lait".normalize("NFD"));
  expect((await core.get(note.name)).content).toBe("dear diary");
});

test("other programs can decrypt a note by the documented format, at the real cost", async () => {
  const core = await unlockedCore({ keyCost: undefined });
  const stored = () => core.sql.get("SELECT uid, wrappings FROM vault_keys");
  expect(JSON.parse(stored().wrappings).byPassphrase).toMatchObject({ memory: 65536, passes: 3 });
  core.platform.keyCost = { memory: 256, passes: 2 };
  await core.post("vault:changePassphrase", { passphrase: PASSPHRASE, newPassphrase: "short" });
  const note = await core.secret({ title: "T", content: "dear diary" });

  function decrypt(key, context, text) {
    const bytes = Buffer.from(text, "base64");
    const cipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, 12));
    cipher.setAAD(Buffer.from(context)).setAuthTag(bytes.subarray(-16));
    return Buffer.concat([cipher.update(bytes.subarray(12, -16)), cipher.final()]);
  }
  const { memory, passes, salt, wrapped } = JSON.parse(stored().wrappings).byPassphrase;
  const outer = argon2id("short", Buffer.from(salt, "base64"), { m: memory, t: passes, p: 1, dkLen: 32 });
  const [format, keyId, ciphertext] = envelopes(core)[0].envelope.split(".");
  const key = decrypt(outer, `satchel 1 key ${keyId}`, wrapped);
  expect([format, keyId]).toEqual(["1", stored().uid]);
  expect(JSON.parse(decrypt(key, `satchel 1 ${keyId} ${note.name}`, ciphertext))).toMatchObject({
    title: "T",
    content: "dear diary",
  });
});

test("changing the passphrase re-wraps the key and nothing else", async () => {
  const core = await unlockedCore();
  const note = await core.secret("dear diary");
  const before = envelopes(core);
  const change = (passphrase) => [
    "POST",
    "vault:changePassphrase",
    { passphrase, newPassphrase: "new one" },
    { "Idempotency-Key": passphrase },
  ];
  expect(await core.reason(...change("wrong"))).toBe("WRONG_PASSPHRASE");
  expect([await core.status(...change(PASSPHRASE)), await core.status(...change(PASSPHRASE))]).toEqual([200, 200]);
  await core.lock();
  expect(await core.reason("POST", "vault:unlock", { passphrase: PASSPHRASE })).toBe("WRONG_PASSPHRASE");
  await core.unlock("new one");
  expect([envelopes(core), await core.get(note.name)]).toEqual([before, note]);
});

test("the recovery key sets a new passphrase however it is copied, until it is renewed", async () => {
  const core = await unlockedCore();
  const note = await core.secret("dear diary");
  await core.lock();
  const recoveryKey = ` ${core.recoveryKey.toLowerCase().replaceAll("-", " ").replaceAll("0", "o").replaceAll("1", "l")}\n`;
  await core.post("vault:changePassphrase", { recoveryKey, newPassphrase: "remembered" });
  expect((await core.get(note.name)).content).toBe("dear diary");
  const renewed = await core.post("vault:renewRecoveryKey", { passphrase: "remembered" });
  await core.lock();
  expect(await core.reason("POST", "vault:unlock", { recoveryKey })).toBe("WRONG_PASSPHRASE");
  expect((await core.post("vault:unlock", renewed)).state).toBe("UNLOCKED");
  expect(Buffer.from(core.database.bytes()).includes(renewed.recoveryKey)).toBe(false);
});

test("it locks after ten minutes without a write or a touch, by the wall clock", async () => {
  const core = await unlockedCore();
  const note = await core.secret({ title: "Diary", content: "dear diary" });
  for (const act of [() => core.post("vault:touch"), () => core.create("plain"), () => core.get(note.name)]) {
    core.pass(599);
    await act();
    expect(await stateOf(core)).toBe("UNLOCKED");
  }
  core.pass(1);
  expect(await core.get(note.name)).toMatchObject({ title: "", content: "", locked: true });
  expect(await core.reason("PATCH", note.name, { content: "" })).toBe("VAULT_LOCKED");

  await core.patch("users/owner/settings/GENERAL", { generalSetting: { lockMinutes: 60 } });
  await core.unlock();
  core.pass(3599);
  expect(await stateOf(core)).toBe("UNLOCKED");
  core.pass(-7200);
  expect(await stateOf(core)).toBe("LOCKED");
});

test("it is unlocked for one profile, and signing out locks it", async () => {
  const core = await unlockedCore();
  await core.secret("dear diary");
  const other = withVault(core.user("ben"));
  expect([await stateOf(other), await other.reason("GET", "vault/draftKeys")]).toEqual(["UNSET", "VAULT_UNSET"]);
  expect(await other.search("diary")).toEqual([]);
  const owner = withVault(core.user("owner"));
  expect((await owner.get("vault/draftKeys")).keys).toHaveLength(1);
  await core.post("auth/signout");
  expect(await owner.reason("GET", "vault/draftKeys")).toBe("VAULT_LOCKED");
});

test("what the tabs keep for the next worker has no key's bytes, and locking zeroes the worker's own", async () => {
  const core = await unlockedCore();
  const vault = vaultOf(core.app.services);
  const handover = vault.handover();
  const [key] = vault.unlockedFor(handover.userId).keys.byId.values();
  const [{ carrier, ciphertext, ...rest }] = handover.keys.values();
  expect(Object.keys(rest)).toEqual(["iv"]);
  expect(Buffer.from(ciphertext).includes(key)).toBe(false);
  await expect(crypto.subtle.exportKey("raw", carrier)).rejects.toThrow("not extractable");
  expect(key).not.toEqual(new Uint8Array(32));
  await core.lock();
  expect(key).toEqual(new Uint8Array(32));
});

test("locking while the passphrase is being changed loses no key", async () => {
  const core = await unlockedCore();
  const note = await core.secret("dear diary");
  await core.lock();
  const vault = vaultOf(core.app.services);
  let hasLocked = false;
  vault.subscribe(() => {
    if (hasLocked) return;
    hasLocked = true;
    queueMicrotask(vault.lock);
  });
  await core.post("vault:changePassphrase", { passphrase: PASSPHRASE, newPassphrase: "new one" });
  expect(await stateOf(core)).toBe("LOCKED");
  await core.unlock("new one");
  expect((await core.get(note.name)).content).toBe("dear diary");
});

test("the next worker goes on unlocked, unless the time is up or the database is another", async () => {
  const core = await unlockedCore();
  const note = await core.secret("dear diary");
  const handover = structuredClone(vaultOf(core.app.services).handover());
  await core.lock();
  const contentWith = async (changes) => {
    await vaultOf(core.app.services).takeOver({ ...handover, ...changes });
    return core.get(note.name).then(({ content }) => content);
  };
  expect(await contentWith({ activeTime: core.clock.now - 600_000 })).toBe("");
  expect(await contentWith({ device: "restored" })).toBe("");
  expect(await contentWith({})).toBe("dear diary");
});
