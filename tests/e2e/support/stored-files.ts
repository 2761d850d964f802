/** Reads and damages attachments' files on OPFS, behind the app's back. */

async function onStoredFile([hash, action, content]) {
  const files = await (await navigator.storage.getDirectory()).getDirectoryHandle("satchel-files");
  const folder = await files.getDirectoryHandle(hash.slice(0, 2));
  if (action === "remove") return folder.removeEntry(hash);
  const file = await folder.getFileHandle(hash);
  if (action === "read") return (await file.getFile()).text();
  const writer = await file.createWritable();
  await writer.write(content);
  return writer.close();
}

/** Nothing if it is not there, or is being written. */
export const readOnDevice = (page, hash) => page.evaluate(onStoredFile, [hash, "read"]).catch(() => undefined);

/** With no `content`, the file is removed. */
export const damageOnDevice = (page, hash, content) =>
  page.evaluate(onStoredFile, [hash, content === undefined ? "remove" : "write", content]);
