import { TOTP } from "otpauth";
import { arrow, box, drawingNote, text } from "../drawings/scenes.ts";
import { PASSWORD } from "../support/client.ts";
import { SERVER_URL } from "../support/sync.ts";
import { importFolder } from "../support/transfer.ts";
import { PASSPHRASE } from "../support/vault.ts";

/**
 * Gives a server and a linked device one of every kind of stored data. It ends with edits on both sides that
 * the other has not had, and returns the secrets that open things.
 */
export async function fill(world) {
  const [ana, bob] = [world.account("ana"), world.account("bob")];
  const device = world.addDevice();
  const trip = await writeNotes(world, device);
  await organise(device, trip);
  const script = await addOtherTypes(device);
  const vault = await protect(world, device);
  await device.post("sync:link", { serverUrl: SERVER_URL, token: ana.token, deviceName: "Laptop" });
  await device.sync();
  const people = await involveOthers(world, ana, bob, trip);
  await device.sync();
  const diverged = await diverge(world, device, vault.diary);
  return { device, ana, bob, facts: { trip: trip.name, script: script.name, ...vault, ...people, ...diverged } };
}

async function writeNotes(world, device) {
  const [photo, dropped] = [await device.upload("照片(1).jpg"), await device.upload("dropped.pdf")];
  await device.upload("loose.txt");
  const trip = await device.create({
    ...{ title: "Trip", content: "First draft", pinned: true, visibility: "PROTECTED", attachments: [photo, dropped] },
    ...{ location: { placeholder: "Kyoto", latitude: 35, longitude: 135.75 }, frontMatter: "rating: 007 # of ten\n" },
  });
  world.pass(600);
  await device.patch(trip.name, {
    content: `![view](/file/${photo.name}/view.jpg)\r\n\r\n- [x] Łódź, then 京都 #travel/japan with [[Shelf]] 🎒`,
    attachments: [photo],
  });
  await device.create({ content: "Long ago #old", state: "ARCHIVED", createTime: "2019-01-02T03:04:05Z" });
  await device.post("tags:rename", { from: "old", to: "past" });
  await device.remove((await device.create({ content: "In the trash", state: "ARCHIVED" })).name);
  await device.remove(`${(await device.create("Erased")).name}?erase=true`);
  await device.post(`${trip.name}/comments`, { content: "Go in autumn" }, { "Idempotency-Key": "comment" });
  await device.post(`${trip.name}/reactions`, { reaction: { reactionType: "🎉" } });
  await importFolder(device, { "Vault/Imported.md": "From a folder", "Vault/Skipped.xlsx": "cells" });
  return trip;
}

async function organise(device, trip) {
  const shelf = await device.post("memos?fileUnder=root", { title: "Shelf", type: "FOLDER" });
  const dune = await device.post(`memos?fileUnder=${shelf.name}`, { title: "Dune", content: "In two places" });
  await device.post(`${trip.name}/placements`, { parent: shelf.name, prefix: "1", before: dune.name });
  await device.post(`${dune.name}/placements`, { parent: trip.name });
  await device.post(`${shelf.name}/attributes`, { key: "color", value: "green", inheritable: true });
  await device.post(`${dune.name}/attributes`, { type: "RELATION", key: "about", value: trip.name });
  const felled = await device.post("memos?fileUnder=root", { title: "Felled" });
  await device.post(`memos?fileUnder=${felled.name}`, { title: "Felled with its parent" });
  await device.remove(felled.name);
  await device.post("journal/2026-03-02?timeZone=UTC");
  await device.post("users/owner/views", { title: "Pinned", filter: "pinned" });
  await device.patch("users/owner/settings/GENERAL", { generalSetting: { theme: "dark" } });
  await device.patch("users/owner/settings/TAGS", { tagsSetting: { tags: { travel: { pinned: true } } } });
}

async function addOtherTypes(device) {
  for (const note of [
    drawingNote([box("a"), text("b", "Harbour"), arrow("c", "a")], { title: "Drawing" }),
    { type: "MERMAID", title: "Diagram", content: "flowchart LR\n  A --> B" },
    { type: "MIND_MAP", title: "Mind map", content: "- One\n  - Two" },
    { type: "RELATION_MAP", title: "Relation map", content: "- [[Trip]] 120, -40\n- [[Dune]] 0, 80" },
    { type: "WEB_PAGE", title: "Web page", content: "https://example.org/" },
    { type: "SEARCH", title: "Search", content: "#travel" },
    { type: "FILE", title: "File", attachments: [await device.upload("manual.pdf")] },
  ])
    await device.create(note);
  const script = await device.create({
    title: "Script",
    type: "CODE",
    language: "javascript",
    content: "return 6 * 7;",
  });
  await device.post(`${script.name}/attributes`, { key: "run", value: "created" });
  return script;
}

async function protect(world, device) {
  const { recoveryKey } = await device.post("vault:setup", { passphrase: PASSPHRASE });
  const file = await device.upload("secret.txt", "secret bytes", { protected: true });
  const diary = await device.create({ title: "Diary", content: "Dear diary", protected: true, attachments: [file] });
  world.pass(400);
  await device.patch(diary.name, { content: "Dear diary #secret\n\nMonday\n\nFriday" });
  await device.post(`${diary.name}/attributes`, { key: "mood", value: "calm" });
  await device.post(`memos?fileUnder=${diary.name}`, { title: "Below the diary" });
  return { diary: diary.name, passphrase: PASSPHRASE, recoveryKey };
}

async function involveOthers(world, ana, bob, trip) {
  await ana.patch("users/ana", { displayName: "Ana", avatarUrl: `data:image/png;base64,${btoa("my face")}` });
  await bob.create({ content: "Hello @ana", visibility: "PROTECTED" });
  await bob.post(`${trip.name}/comments`, { content: "Take me" });
  await bob.post(`${trip.name}/reactions`, { reaction: { reactionType: "👍" } });
  const signedIn = await world.server.reach("auth/signin", {
    method: "POST",
    body: JSON.stringify({ passwordCredentials: { username: "bob", password: PASSWORD } }),
  });
  const { secret } = await bob.post("users/bob/totp:begin", { currentPassword: PASSWORD });
  await bob.post("users/bob/totp:confirm", {
    currentPassword: PASSWORD,
    code: new TOTP({ secret }).generate({ timestamp: world.now }),
  });
  await bob.post("users/bob/webhooks", { url: "https://hooks.test/" });
  await bob.create("Private to Bob");
  await ana.patch("instance/settings/GENERAL", { generalSetting: { disallowUserRegistration: true } });
  await ana.post("invitations", { description: "For Cy" });
  const [authUrl, tokenUrl, userInfoUrl] = ["auth", "token", "user"].map((path) => `https://id.test/${path}`);
  const oauth2Config = {
    authUrl,
    tokenUrl,
    userInfoUrl,
    clientId: "satchel",
    clientSecret: "hush",
    scopes: ["openid"],
  };
  await ana.post("identity-providers", {
    ...{ title: "Work", type: "OAUTH2" },
    config: { oauth2Config: { ...oauth2Config, fieldMapping: { identifier: "sub" } } },
  });
  return {
    share: (await ana.post(`${trip.name}/shares`, {})).name.split("/").at(-1),
    cookie: signedIn.headers.get("Set-Cookie").split(";")[0],
    password: PASSWORD,
    totpSecret: secret,
  };
}

async function diverge(world, device, diary) {
  const list = await device.create("Buy milk\n\nCall Bob");
  await device.sync();
  const phone = await world.linkedDevice("ana");
  await phone.post("vault:unlock", { passphrase: PASSPHRASE });
  await phone.patch(diary, { content: "Dear diary #secret\n\nMonday\n\nFriday, sun" });
  await phone.sync();
  await device.patch(diary, { content: "Dear diary #secret\n\nMonday, rain\n\nFriday" });
  // A locked device keeps both edits, and merges them once it is unlocked.
  await device.post("vault:lock");
  await device.sync();

  await phone.patch(list.name, { content: "Buy milk\n\nCall Bob at noon" });
  await phone.sync();
  await device.patch(list.name, { content: "Buy oat milk\n\nCall Bob" });
  await device.create("Not sent yet");
  return { list: list.name };
}
