/** Gives a function that runs tasks one after another, so that a slow save cannot overwrite a later one. */
export function inOrder() {
  let last: Promise<unknown> | undefined;
  return function run<Result>(task: () => Promise<Result>): Promise<Result> {
    // With nothing to wait for it starts at once, since the page may be closing.
    const result = last ? last.then(task) : task();
    const settled = result
      .catch(() => {})
      .then(() => {
        if (last === settled) last = undefined;
      });
    last = settled;
    return result;
  };
}
