const unfinished = new Set<Promise<unknown>>();

/** Resolves once every note on the page is drawn to its end, with its code, maths, diagrams and drawings. */
export async function allDrawn(): Promise<void> {
  while (unfinished.size > 0) await Promise.all(unfinished);
}

/** A part that cannot be enhanced stays as its source, which is no cause for alarm. */
export function track(work: Promise<unknown>): void {
  const settled: Promise<unknown> = work.catch(console.warn).then(() => unfinished.delete(settled));
  unfinished.add(settled);
}
