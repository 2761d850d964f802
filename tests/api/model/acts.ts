import assert from "node:assert/strict";
import { finished, importFolder } from "../support/transfer.ts";

const TITLES = ["Plan", "Summary", "Draft", "Trip", "Recipes", "Über uns"];
const TAGS = ["work", "job", "home", "work/late"];

/**
 * What a person can do next, each with its weight. An act gives nothing if it cannot be done now. Otherwise it says what it was meant to
 * change, and how it is undone:
 *
 * - `edited`: the note whose own text it changes.
 * - `filed`, `unfiled`: the note that it puts in the tree, or takes out.
 * - `movesNotes`: what lies below a note may change.
 * - `deleted`: the note that goes to the trash, with what lies only below it.
 * - `isUpdate`: an import has replaced the text of some notes.
 * - `undo`: takes it back. With `undoesLater`, that can also be done after other acts.
 */
export function actsOf(core, seen, { pick, chance, nextMark }, trace) {
  const notes = [...seen.live.values()].filter(({ type }) => type !== "SEARCH");
  const note = pick(notes);
  const written = pick(notes.filter(({ type }) => type === "MARKDOWN"));
  const placement = pick(notes.flatMap(({ placements }) => placements));
  const parent = pick([...seen.children.keys()]).replace("memos/root", "root");
  const file = pick(seen.files);
  const tag = pick(TAGS);

  /** Gives nothing if the core refuses it, as it would a cycle. */
  async function send(method, path, body) {
    const { status, json } = await core.send(method, path, body);
    trace(method, path, body, status, json.message ?? json.name);
    assert.ok(status < 500, json.message);
    return status === 200 ? json : undefined;
  }
  const must = async (...request) => (await send(...request)) ?? assert.fail(`Refused: ${request.slice(0, 2)}`);

  async function setContent(content, more) {
    await must("PATCH", written.name, { content, ...more });
    return { edited: written.name };
  }
  const addLine = (line, more) => written && setContent(`${written.content}\n${line}`, more);

  async function create() {
    const isFolder = chance(0.3);
    const title = pick(TITLES);
    const text = `Call #${tag} today\n\n#${pick(TAGS)}`;
    const body = isFolder
      ? { title, type: "FOLDER" }
      : chance(0.2)
        ? { content: `# ${title}\n${text}` }
        : { title, content: text };
    const isFiled = isFolder || chance(0.8);
    const { name } = await must("POST", isFiled ? `memos?fileUnder=${parent}` : "memos", body);
    return { filed: isFiled && name };
  }

  async function fileNote() {
    const made = note && (await send("POST", `${note.name}/placements`, { parent }));
    return made && { filed: note.name, movesNotes: true, undo: () => must("DELETE", made.name) };
  }

  async function move() {
    const moved = placement && (await send("PATCH", placement.name, { parent }));
    const back = { parent: placement?.parent, position: placement?.position };
    return moved && { movesNotes: true, undo: () => must("PATCH", placement.name, back) };
  }

  async function unfile() {
    if (!placement) return undefined;
    const { memo, parent, position } = placement;
    const { placements, hasChildren, type } = seen.live.get(memo);
    const isInTree = (place) => seen.children.has(place.parent === "root" ? "memos/root" : place.parent);
    const isLast = !placements.some((other) => other !== placement && isInTree(other));
    // That would take a whole branch out of the tree, on purpose.
    if (isLast && (hasChildren || type === "FOLDER" || placements.length > 1)) return undefined;
    await must("DELETE", placement.name);
    return {
      unfiled: isLast && memo,
      movesNotes: true,
      undo: () => must("POST", `${memo}/placements`, { parent, position }),
    };
  }

  async function duplicate() {
    const copy = placement && (await send("POST", `${placement.memo}:duplicate`, { placement: placement.name }));
    return copy && { filed: copy.name };
  }

  async function rename() {
    if (!note) return undefined;
    const title = pick(TITLES);
    await must("PATCH", note.name, note.title ? { title } : { content: note.content.replace(/^.*/, `# ${title}`) });
    return {};
  }

  async function link() {
    const { notes: offered } = await core.get(`links:suggest?q=${pick(TITLES)}`);
    return addLine(`L${nextMark()} [[${chance(0.3) ? pick(TITLES) : (pick(offered)?.target ?? "Plan")}]]`);
  }

  async function attach() {
    if (!written) return undefined;
    const { name } = await core.upload("photo.png", "bytes of a photo", { memo: written.name });
    return chance(0.7) ? addLine(`![](/file/${name}/photo.png)`) : {};
  }

  async function removeLine() {
    const lines = written?.content.split("\n") ?? [];
    const index = pick([...lines.keys()].slice(1));
    if (!index) return undefined;
    const attachments = written.attachments.filter(({ name }) => !lines[index].includes(name));
    return setContent(lines.toSpliced(index, 1).join("\n"), { attachments });
  }

  async function deleteFile() {
    const isAttached = notes.some(({ attachments }) => attachments.some(({ name }) => name === file));
    if (!isAttached || !(await send("DELETE", `${file}?erase=${chance(0.2)}`))) return undefined;
    const isKept = core.sql.get("SELECT 1 FROM attachments WHERE 'attachments/' || uid = ?", [file]);
    return { undo: isKept && (() => must("POST", `${file}:undelete`)) };
  }

  async function restoreVersion() {
    const version = written && pick((await core.get(`${written.name}/revisions`)).revisions);
    return version && (await must("POST", `${version.name}:restore`)) && { edited: written.name };
  }

  async function deleteNote() {
    const { name } = pick([...seen.live.values()]) ?? {};
    if (!name) return undefined;
    await must("DELETE", name);
    return { deleted: name, movesNotes: true, undo: () => must("POST", `${name}:undelete`) };
  }

  async function restore() {
    const name = pick(seen.trashed);
    if (!name) return undefined;
    await must("POST", `${name}:undelete`);
    const undo = () => must("POST", "memos:batch", { action: "REDELETE", names: [name] });
    return { restored: name, movesNotes: true, undo };
  }

  async function erase() {
    const name = pick(seen.trashed);
    if (chance(0.15)) await core.liveThrough(32 * 24 * 60 * 60);
    else await must("DELETE", name && chance(0.4) ? `${name}?erase=true` : "trash");
    await core.finishChores();
    return {};
  }

  async function addView() {
    const target = pick(notes.filter(({ title, hasChildren }) => hasChildren && title));
    const search = target && chance(0.4) ? `in:"${target.title}"` : `#${tag}`;
    const filter = chance(0.3) ? `tag in ["${tag}"]` : `search(${JSON.stringify(search)})`;
    if (seen.views.size >= 4) return undefined;
    if (chance(0.3)) await must("POST", "memos", { type: "SEARCH", content: search });
    else await must("POST", "users/owner/views", { title: "View", filter });
    return {};
  }

  async function retag() {
    const to = chance(0.8) ? pick(TAGS.slice(0, 3)) : undefined;
    const job = await (to ? send("POST", "tags:rename", { from: tag, to }) : send("POST", "tags:remove", { tag }));
    if (!job) return undefined;
    assert.equal((await finished(core, job)).state, "DONE");
    const undo = async () => (await send("POST", `${job.name}:undo`)) && finished(core, job);
    // Like a folder, a view of `work` loses what is moved out of it.
    return { dropsTag: !to || tag.includes("/"), undo, undoesLater: "tags" };
  }

  async function importNotes() {
    const folder = pick(TITLES);
    const files = {
      [`${folder}/${pick(TITLES)}.md`]: `Imported #${tag} ${nextMark()}\nL${nextMark()} [[${pick(TITLES)}]]\n![](photo.png)`,
      [`${folder}/photo.png`]: `bytes of photo ${nextMark()}`,
      [`${pick(TITLES)}.md`]: `Imported too ${nextMark()}`,
    };
    const job = await importFolder(core, files);
    trace("import", files, job.state, job.updated);
    assert.equal(job.state, "DONE", job.error);
    async function undo() {
      if (!(await send("POST", `${job.name}:undo`))) return;
      while ((await core.get(job.name)).state === "UNDOING") await new Promise(setImmediate);
    }
    return { isUpdate: job.updated > 0, undo, undoesLater: "import" };
  }

  return [
    [6, create],
    [5, fileNote],
    [2, move],
    [1, unfile],
    [1, duplicate],
    [6, rename],
    [6, link],
    [3, attach],
    [2, () => file && addLine(`![](/file/${file}/photo.png)`)],
    [2, () => addLine(`More on #${tag} here`)],
    [3, removeLine],
    [2, deleteFile],
    [3, restoreVersion],
    [6, deleteNote],
    [4, restore],
    [3, erase],
    [3, addView],
    [3, retag],
    [2, importNotes],
  ];
}
