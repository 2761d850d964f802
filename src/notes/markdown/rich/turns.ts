import { t } from "../../../locales/i18n.ts";

/** Runs work one piece at a time. A piece that overstays fails, and `abort` ends whatever is running it. */
export function createTurns(timeLimit: number, abort: () => void) {
  let last: Promise<unknown> = Promise.resolve();
  return <Result>(work: () => Promise<Result>): Promise<Result> => {
    const result = last.then(() => {
      let timer: number | undefined;
      const overdue = new Promise<never>((_, reject) => {
        timer = setTimeout(() => {
          abort();
          reject(new Error(t("This takes too long to draw.")));
        }, timeLimit);
      });
      return Promise.race([work(), overdue]).finally(() => clearTimeout(timer));
    });
    last = result.catch(() => {});
    return result;
  };
}
