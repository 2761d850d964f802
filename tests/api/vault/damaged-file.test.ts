import { expect, test } from "vitest";
import { flipStored } from "../support/damage.ts";
import { exportZip, filesOf, fileText, importFile, textAt } from "../support/transfer.ts";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

test("a damaged protected file is named in a decrypted export alone, and an encrypted export mends it", async () => {
  const core = await unlockedCore();
  const file = await core.upload(`${MARKER}.txt`, "secret bytes", { protected: true });
  await core.secret({ content: "words", attachments: [file] });
  const backup = await exportZip(core);
  const [stored] = core.platform.files.stored.values();
  await flipStored(core.platform.files, Buffer.from(await stored.arrayBuffer()));

  const decrypted = filesOf(await exportZip(core, "decrypt=true"));
  expect(textAt(decrypted, "_satchel/incomplete.txt")).toContain(MARKER);
  const reports = [await core.get("backup"), await core.post("storage:check")];
  expect(reports).toMatchObject([{ incompleteExport: { problemCount: 1 } }, { problemCount: 1 }]);
  expect(JSON.stringify(reports)).not.toContain(MARKER);
  expect(await markedIn(core)).toEqual([]);

  await importFile(core, backup);
  expect(await fileText(core, `/file/${file.name}`)).toBe("secret bytes");
});
