import { proxy, wrap } from "comlink";
import { infoOf } from "../../contract/errors.ts";
import { type Message, message } from "../../contract/message.ts";
import { LIMITS, type Outcome, type Sandbox, tookTooLong } from "../../core/kernel/platform/sandbox.ts";

/** Time for the thread to start, and for QuickJS to notice its own limit. */
const GRACE_SECONDS = 5;

/** Each run has a thread of its own, so that the core goes on answering, and can end it where QuickJS cannot be interrupted. */
export const runOnThread: Sandbox = async (task, call) => {
  const worker = new Worker(new URL("./script-worker.ts", import.meta.url), { type: "module", name: "script" });
  const timers = { silence: 0, total: 0 };
  const outcome = await new Promise<Outcome>((resolve) => {
    const fail = (error: Message) => resolve({ error, logs: [] });
    const stopAfter = (seconds: number, stated: number) => setTimeout(() => fail(tookTooLong(stated)), seconds * 1000);
    const listen = () => {
      timers.silence = stopAfter(LIMITS.busySeconds + GRACE_SECONDS, LIMITS.busySeconds);
    };
    const relay: typeof call = (request) => {
      clearTimeout(timers.silence);
      return call(request).finally(listen);
    };
    const notStarted = (cause: Message) =>
      fail(message("script.not-started", "The script could not be started. {cause}", { cause }));

    timers.total = stopAfter(LIMITS.totalSeconds, LIMITS.totalSeconds);
    listen();
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      notStarted(
        message(
          "script.sandbox-not-stored",
          "This part of Satchel may not be stored yet: go online and reload the page.",
        ),
      );
    });
    wrap<Sandbox>(worker)(task, proxy(relay)).then(resolve, (error) => notStarted(infoOf(error)));
  });
  worker.terminate();
  for (const timer of Object.values(timers)) clearTimeout(timer);
  return outcome;
};
