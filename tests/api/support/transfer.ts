import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { allPages } from "./core.ts";

const PACKED_AT = new Date("2025-06-07T08:09:10Z");

export const bytesOf = (content) => (typeof content === "string" ? strToU8(content) : content);

export const zipOf = (files, mtime = PACKED_AT) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytesOf(content)])), { mtime });

/** A ZIP whose names are the given bytes, without the flag for UTF-8, as Windows writes them. */
export function legacyZipOf(entries) {
  const standIns = entries.map(([name], index) => String.fromCharCode(65 + index).repeat(name.length));
  const zip = Buffer.from(zipOf(Object.fromEntries(entries.map(([, content], index) => [standIns[index], content]))));
  entries.forEach(([name], index) => {
    for (const at of [zip.indexOf(standIns[index]), zip.lastIndexOf(standIns[index])]) zip.set(name, at);
  });
  return zip;
}

/** Text in a legacy encoding, by inverting its decoder. */
export function encodeAs(encoding, text) {
  const decode = (...bytes) => new TextDecoder(encoding).decode(Uint8Array.from(bytes), { stream: true });
  const codes = new Map();
  for (let first = 255; first >= 0; first--) {
    const single = decode(first);
    if (single) codes.set(single, [first]);
    else for (let second = 0x40; second < 255; second++) codes.set(decode(first, second), [first, second]);
  }
  return Uint8Array.from(Array.from(text).flatMap((character) => codes.get(character)));
}

export async function exportZip(core, query = "") {
  const response = await core.fetch(`export?timeZone=UTC&${query}`);
  if (!response.ok) throw new Error((await response.json()).message);
  return new Uint8Array(await response.arrayBuffer());
}

export const filesOf = (zip) => unzipSync(zip);
export const notePaths = (files) =>
  Object.keys(files)
    .filter((path) => path.endsWith(".md"))
    .sort();
export const textAt = (files, path) => strFromU8(files[path]);

export const startImport = (core, content, filename = "notes.zip", query = "") =>
  core.post(`imports?filename=${encodeURIComponent(filename)}&${query || "timeZone=UTC"}`, bytesOf(content));

export async function finished(core, { name }) {
  for (;;) {
    const job = await core.get(name);
    if (job.state !== "RUNNING") return job;
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}

export const importFile = async (core, ...file) => finished(core, await startImport(core, ...file));
export const importFolder = (core, files, mtime) => importFile(core, zipOf(files, mtime));

export const notesOf = (core, state = "NORMAL") => allPages(core, `memos?pageSize=1000&state=${state}`);
export const byTitle = async (core) => Object.fromEntries((await notesOf(core)).map((note) => [note.title, note]));
export const fileText = async (core, address) => (await core.fetch(address)).text();

/** All that a person can see of their data, without what tells one copy from another. */
export async function everything(core) {
  const notes = [];
  for (const state of ["NORMAL", "ARCHIVED", "DELETED"]) {
    for (const { etag, ...note } of await notesOf(core, state)) {
      const history = core.sql.all(
        `SELECT r.uid, title, content, r.create_time, end_time, review_time, state_before_delete
         FROM notes n LEFT JOIN revisions r ON n.id = note_id WHERE n.uid = ? ORDER BY r.id`,
        [note.name.slice("memos/".length)],
      );
      const comments = note.commentCount > 0 ? (await core.get(`${note.name}/comments`)).memos : [];
      notes.push({
        ...note,
        history,
        comments: comments.map(({ name, content, createTime }) => ({ name, content, createTime })),
        reactions: note.reactions.map(({ name, ...reaction }) => reaction),
      });
    }
  }
  const attachments = [];
  for (const state of ["NORMAL", "DELETED"]) {
    for (const attachment of (await core.get(`attachments?pageSize=1000&state=${state}`)).attachments) {
      attachments.push({ ...attachment, bytes: await fileText(core, `/file/${attachment.name}?showDeleted=true`) });
    }
  }
  const { displayName, email, description, avatarUrl } = (await core.get("auth/me")).user;
  const byName = (a, b) => (a.name < b.name ? -1 : 1);
  return {
    notes: notes.sort(byName),
    attachments: attachments.sort(byName),
    profile: { displayName, email, description, avatar: avatarUrl && (await fileText(core, avatarUrl)) },
    tags: await core.tagCounts(),
    views: await core.get("users/owner/views"),
    settings: (await core.get("users/owner/settings")).settings.slice(0, 2),
  };
}

/** A library with one of every kind of data. */
export async function fillWithEverything(core) {
  const photo = await core.upload("照片(1).jpg", "photo bytes");
  const scan = await core.upload("scan #2 100%.png", "scan bytes");
  const dropped = await core.upload("dropped.pdf", "dropped bytes");
  await core.upload("loose.txt", "in no note");
  const address = `/file/${photo.name}/%E7%85%A7%E7%89%87%281%29.jpg`;
  const trip = await core.create({
    title: "Trip",
    content: `First draft #travel/japan`,
    pinned: true,
    visibility: "PUBLIC",
    location: { placeholder: "Kyoto", latitude: 35, longitude: 135.75 },
    attachments: [photo, scan, dropped],
    frontMatter: "rating: 007 # of ten\n",
  });
  core.pass(600);
  await core.patch(trip.name, {
    content: `![view](${address})\n\nSecond draft #travel/japan`,
    attachments: [photo, scan],
  });
  const old = await core.create({
    content: `Also shows ![it](${address})`,
    state: "ARCHIVED",
    createTime: "2019-01-02T03:04:05Z",
  });
  const deleted = await core.create({ content: "Deleted from the archive", state: "ARCHIVED" });
  await core.remove(deleted.name);
  const shelf = await core.post("memos?fileUnder=root", { title: "Shelf", type: "FOLDER" });
  const script = await core.create({ title: "Script", type: "CODE", language: "sh", content: "#x\n```\n[[ -f a ]]" });
  await core.post(`${script.name}/placements`, { parent: shelf.name, prefix: "1" });
  await core.post(`${script.name}/placements`, { parent: trip.name });
  await core.post(`${shelf.name}/attributes`, { key: "color", value: "green", inheritable: true });
  await core.post(`${script.name}/attributes`, { type: "RELATION", key: "about", value: trip.name });
  await core.post("users/owner/views", { title: "Pinned", filter: "pinned" });
  await core.patch("users/owner/settings/GENERAL", { generalSetting: { theme: "dark" } });
  await core.patch("users/owner/settings/TAGS", { tagsSetting: { tags: { travel: { pinned: true } } } });
  await core.patch("users/owner", { displayName: "Me", avatarUrl: `data:image/png;base64,${btoa("my face")}` });
  await core.post(`${trip.name}/comments`, { content: "Go in autumn" });
  await core.post(`${trip.name}/reactions`, { reaction: { reactionType: "🎉" } });
  return { trip, old, deleted, photo, scan, shelf, script };
}
