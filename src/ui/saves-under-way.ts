import { useEffect, useRef, useState } from "preact/hooks";

/** A field saves when it leaves the page. If it is back before that is done, typing must go on from the value that is being saved. */

const saves = new Map<string, { value: string; done: Promise<unknown> }>();

export async function announceSave(id: string, value: string, done: Promise<unknown>): Promise<void> {
  const save = { value, done };
  saves.set(id, save);
  try {
    await done;
  } finally {
    if (saves.get(id) === save) saves.delete(id);
  }
}

/** The value that was being saved when the field appeared, until that fails or another than `lastRead` is read. */
export function useSaveUnderWay(id: string, lastRead: string): string {
  const [save, setSave] = useState(() => saves.get(id));
  const outdated = useRef<string | undefined>(lastRead);
  if (outdated.current !== lastRead) outdated.current = undefined;
  useEffect(() => {
    save?.done.catch(() => setSave(undefined));
  }, []);
  return save && outdated.current !== undefined ? save.value : lastRead;
}
