const unfinished = new Set<Promise<unknown>>();

/** Work on parts that are far off the screen. */
const waiting = new Map<Element, () => void>();
let nearness: IntersectionObserver | undefined;

/** Resolves once every note on the page is drawn to its end, with its code, maths, diagrams and drawings. */
export async function allDrawn(): Promise<void> {
  while (unfinished.size + waiting.size > 0) {
    for (const part of waiting.keys()) startWaiting(part);
    await Promise.all(unfinished);
  }
}

/** Puts work off until a part comes near the screen, or `allDrawn` is called. Gives a way to drop it. */
export function whenNear(part: Element, work: () => void): () => void {
  nearness ??= new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) if (isIntersecting) startWaiting(target);
    },
    { rootMargin: "200% 0px" },
  );
  waiting.set(part, work);
  nearness.observe(part);
  return () => forget(part);
}

function startWaiting(part: Element): void {
  const work = waiting.get(part);
  forget(part);
  work?.();
}

function forget(part: Element): void {
  waiting.delete(part);
  nearness?.unobserve(part);
}

/** A part that cannot be enhanced stays as its source, which is no cause for alarm. */
export function track(work: Promise<unknown>): void {
  const settled: Promise<unknown> = work.catch(console.warn).then(() => unfinished.delete(settled));
  unfinished.add(settled);
}
