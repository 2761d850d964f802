import { readFile } from "node:fs/promises";
import { expect } from "./fixtures.ts";

export const button = (within, name) => within.getByRole("button", { name, exact: true });

export async function openBackupPage(page) {
  await page.evaluate(() => location.assign("#/settings/backup"));
  await expect(page.getByRole("heading", { level: 1, name: "Backup and import" })).toBeVisible();
}

/** The file that a click downloads, in the form that `pick` takes. */
export async function downloadBy(control) {
  const [download] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  return fileOf(download.suggestedFilename(), await readFile(await download.path()));
}

export const fileOf = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

export async function pick(page, name, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).click()]);
  await chooser.setFiles(files);
}

export const report = (page, name) => page.getByRole("article", { name, exact: true }).first();
