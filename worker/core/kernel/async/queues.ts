/** Work under one key takes turns. */
export function createQueues() {
  const queues = new Map<string, Promise<unknown>>();

  function inTurn<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const result = (queues.get(key) ?? Promise.resolve()).then(work);
    const settled: Promise<unknown> = result
      .catch(() => {})
      .then(() => queues.get(key) === settled && queues.delete(key));
    queues.set(key, settled);
    return result;
  }

  return { inTurn, isBusy: (key: string) => queues.has(key) };
}
