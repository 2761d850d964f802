import { ignoreMissing, opfsFolder, readFile, writeFile } from "./files.ts";
import { POOL_DIRECTORY, readPoolFiles } from "./pool-files.ts";

/**
 * A database that is to replace the present one waits in a pool of its own. One small file marks it as ready, and
 * that is the moment at which a restore happens: from then on, every start finishes the swap before it opens anything.
 */

export const STAGING_DIRECTORY = "satchel-staged";
const READY = "satchel-staged-ready";

const root = () => navigator.storage.getDirectory();
const removeAll = async (name: string) => (await root()).removeEntry(name, { recursive: true }).catch(ignoreMissing);

export const discardStaged = () => removeAll(STAGING_DIRECTORY);

/** With nothing staged, the next start is an empty one. */
export async function markStagedReady(): Promise<void> {
  await opfsFolder(STAGING_DIRECTORY);
  await writeFile(await root(), READY, []);
}

/** If a swap is due, clears the way, and has `fill` make the new pool. Repeating one that was cut off does no harm. */
export async function takeStaged<Pool>(fill: (content?: Blob) => Promise<Pool>): Promise<Pool | undefined> {
  if (!(await readFile(await root(), READY))) return undefined;
  const [staged] = await readPoolFiles(STAGING_DIRECTORY);
  await removeAll(POOL_DIRECTORY);
  const pool = await fill(staged?.content);
  await removeAll(READY);
  await discardStaged();
  return pool;
}
