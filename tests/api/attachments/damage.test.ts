import { randomBytes } from "node:crypto";
import { describe, expect, test, vi } from "vitest";
import { startCore } from "../support/core.ts";
import { flipped, flipStored, hashOf, removeStored } from "../support/damage.ts";
import { exportZip, filesOf, fileText, importFile, textAt } from "../support/transfer.ts";

const SCAN = "the bytes of a scan";
const ALTERED = "The file of “scan.txt” is damaged: its bytes have changed.";
const MISSING = "The file of “scan.txt” is missing or incomplete.";
const SOUND = { ok: true, problems: [] };
const DAMAGES = [
  ["a flipped bit", flipStored, ALTERED],
  ["a lost file", removeStored, MISSING],
];

async function coreWithScan(options) {
  const core = startCore({ warn() {}, ...options });
  const scan = await core.upload("scan.txt", SCAN);
  const note = await core.create({ title: "Tax", content: "words", attachments: [scan] });
  return { core, note, files: core.platform.files, address: `/file/${scan.name}` };
}

async function exportWithJob(core, path = "export") {
  const { name } = await core.post("exports", {});
  const response = await core.fetch(`./${path}?exportId=${name.split("/")[1]}`);
  const zip = new Uint8Array(await response.arrayBuffer());
  return { zip, job: await core.get(name) };
}

describe.each(DAMAGES)("%s", (_, damage, problem) => {
  test("is found by the check, stays known, and is mended by uploading the original", async () => {
    const warnings = [];
    const { core, files, address } = await coreWithScan({ warn: (message) => warnings.push(message) });
    await damage(files, SCAN);
    const findings = {
      problems: [problem],
      problemsInfo: [{ text: problem, code: expect.stringMatching(/^file\./), params: { filename: "scan.txt" } }],
      problemCount: 1,
      advice: [expect.stringContaining("upload the original")],
      adviceInfo: [expect.objectContaining({ code: "advice.mend-file" })],
    };
    expect(await core.post("storage:check")).toEqual({ ok: false, ...findings });
    expect((await core.get("storage")).damage).toEqual(findings);
    expect((await core.get("backup")).damage).toEqual(findings);
    expect((await core.user("ben").get("backup")).damage).toBeUndefined();
    await core.post("storage:check");
    expect(warnings).toHaveLength(1);

    await core.upload("another name.txt", SCAN);
    expect((await core.get("storage")).damage).toBeUndefined();
    expect(await fileText(core, address)).toBe(SCAN);
    expect(await core.post("storage:check")).toEqual(SOUND);
  });

  test("is mended by an upload before anything has noticed it", async () => {
    const { core, files, address } = await coreWithScan();
    await damage(files, SCAN);
    await core.upload("scan.txt", SCAN);
    expect(await fileText(core, address)).toBe(SCAN);
  });

  test("is named to whoever opens the file", async () => {
    const { core, files, address } = await coreWithScan();
    await damage(files, SCAN);
    const response = await core.fetch(address);
    expect(response.status).toBe(500);
    expect((await response.json()).message).toContain(problem);
    expect((await core.get("storage")).damage.problems).toEqual([problem]);
  });

  test("is mended by importing an earlier export", async () => {
    const { core, files, address } = await coreWithScan();
    const backup = await exportZip(core);
    await damage(files, SCAN);
    expect(await importFile(core, backup)).toMatchObject({ attachments: 1, skipped: [], warnings: [] });
    expect(await fileText(core, address)).toBe(SCAN);
  });

  test("keeps an export from counting as a backup, until one is whole", async () => {
    const { core, files } = await coreWithScan();
    await damage(files, SCAN);
    const { zip, job } = await exportWithJob(core);
    expect(job).toMatchObject({ state: "DONE", error: `This export is incomplete. ${problem}` });
    expect(job.incomplete.problems).toEqual([problem]);
    expect(textAt(filesOf(zip), "_satchel/incomplete.txt")).toBe(`${problem}\n`);
    expect(textAt(filesOf(zip), "2026/Tax.md")).toContain("words");
    const status = await core.get("backup");
    expect(status.lastBackupTime).toBeUndefined();
    expect(status).toMatchObject({ pendingSince: expect.any(String), incompleteExport: { problems: [problem] } });
    expect((await importFile(startCore(), zip)).warnings).toContainEqual({
      path: "_satchel/incomplete.txt",
      reason: `This archive was incomplete when it was made. ${problem}`,
      reasonInfo: expect.objectContaining({ code: "archive.was-incomplete" }),
    });

    await core.upload("scan.txt", SCAN);
    expect((await core.get("backup")).incompleteExport).toBeDefined();
    expect(filesOf(await exportZip(core))).not.toHaveProperty(["_satchel/incomplete.txt"]);
    expect(await core.get("backup")).toEqual({ lastBackupTime: expect.any(String), overdue: false });
  });

  test("is reported by the export of its note", async () => {
    const { core, files, note } = await coreWithScan();
    await damage(files, SCAN);
    expect((await exportWithJob(core, `${note.name}:export`)).job.incomplete.problems).toEqual([problem]);
    expect((await core.get("backup")).incompleteExport).toBeUndefined();
  });
});

test("an export has an altered file as it is, and an import warns of it and mends nothing with it", async () => {
  const { core, files } = await coreWithScan();
  await flipStored(files, SCAN);
  const zip = await exportZip(core);
  const path = "2026/attachments/scan.txt";
  expect(textAt(filesOf(zip), path)).toBe(String(flipped(SCAN)));
  const elsewhere = await importFile(startCore(), zip);
  expect(elsewhere.warnings).toContainEqual(
    expect.objectContaining({ path, reason: expect.stringContaining("it is damaged, or was edited") }),
  );
  const here = await importFile(core, zip);
  expect(here).toMatchObject({ attachments: 0, skipped: [{ path }] });
  expect((await core.post("storage:check")).problems).toEqual([ALTERED]);
});

test("a file that is put back by hand counts as whole again", async () => {
  const { core, files, address } = await coreWithScan();
  const [[name, blob]] = [...files.stored];
  await flipStored(files, SCAN);
  await core.post("storage:check");
  await files.stored.set(name, blob);
  expect(await core.post("storage:check")).toEqual(SOUND);
  expect(await fileText(core, address)).toBe(SCAN);
});

test("no thumbnail is made from altered bytes", async () => {
  const core = startCore({ thumbnail: async (image) => new Blob(["small ", await image.arrayBuffer()]) });
  const address = `/file/${(await core.upload("photo.png", "photo")).name}?thumbnail=true`;
  await flipStored(core.platform.files, "photo");
  expect((await core.fetch(address)).status).toBe(500);
  await core.upload("photo.png", "photo");
  expect(await fileText(core, address)).toBe("small photo");
});

test("a file that cannot be read is reported, and the check and the export go on", async () => {
  const { core, files } = await coreWithScan();
  await core.upload("other.txt");
  const { read } = files;
  files.read = async (name) => {
    const stored = await read(name);
    if (stored.size === SCAN.length) throw new Error("EIO");
    return stored;
  };
  const problems = ["The file of “scan.txt” could not be read."];
  expect((await core.post("storage:check")).problems).toEqual(problems);
  const { zip, job } = await exportWithJob(core);
  expect(job.incomplete.problems).toEqual(problems);
  expect(textAt(filesOf(zip), "attachments/other.txt")).toBe("other.txt");
});

test("hashing a large file lets other requests in, and its damage is remembered", async () => {
  let turns = 0;
  const core = startCore({ giveWay: async () => void turns++ });
  const video = randomBytes(12 * 1024 * 1024);
  const { name } = await core.post("attachments:upload?filename=video.bin", video);
  await flipStored(core.platform.files, video);
  // Each reading of the clock ends a turn.
  const clock = vi.spyOn(performance, "now").mockImplementation(() => clock.mock.calls.length * 10);
  turns = 0;
  const { fault } = await core.app.services.files.check(hashOf(video)).finally(() => clock.mockRestore());
  expect(fault).toBe("ALTERED");
  expect(turns).toBeGreaterThanOrEqual(video.length / (512 * 1024));
  expect((await core.fetch(`/file/${name}`)).status).toBe(500);
});
