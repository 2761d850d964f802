import variant from "@jitl/quickjs-wasmfile-release-sync";
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from "quickjs-emscripten-core";
import { messageOf } from "../../contract/errors.ts";
import { type CallApi, LIMITS, type Outcome, type Task, tookTooLong } from "../../core/kernel/platform/sandbox.ts";
import { asFunction, PRELUDE, SCRIPT_FILE } from "./prelude.ts";

const PAGES_A_MEGABYTE = 16;
const STARTING_MEGABYTES = 16;
/** Less than the browser's own stack holds, so that QuickJS notices an overflow first. */
const STACK_BYTES = 200 * 1024;

/**
 * Runs a script in a QuickJS of its own, which is then dropped whole: so no handle is freed, and no run can leave
 * anything for the next. The memory's maximum is the limit, because QuickJS cannot measure its blocks in WebAssembly.
 */
export async function runInQuickJs(task: Task, call: CallApi, limits = LIMITS): Promise<Outcome> {
  const wasmMemory = new WebAssembly.Memory({
    initial: STARTING_MEGABYTES * PAGES_A_MEGABYTE,
    maximum: limits.megabytes * PAGES_A_MEGABYTE,
  });
  const runtime = (await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }))).newRuntime();
  const context = runtime.newContext();
  const waiting: { message: string; resolve(reply: QuickJSHandle): void }[] = [];
  const logs: string[] = [];
  let busyLeft = limits.busySeconds * 1000;
  let deadline = 0;
  let ending: Omit<Outcome, "logs"> | undefined;
  let isStopped = false;

  function stop(error: string): void {
    if (!isStopped) ending = { error };
    isStopped = true;
  }

  const outOfMemory = () => `The script was stopped because it needed more than ${limits.megabytes} MB of memory.`;
  // With no room left for an error, QuickJS throws null.
  const isFull = () => wasmMemory.buffer.byteLength > 0.9 * limits.megabytes * 2 ** 20;

  function fail(text: string, stack = ""): void {
    const line = new RegExp(`${SCRIPT_FILE}:(\\d+)`).exec(stack)?.[1];
    if (text.includes("InternalError: out of memory") || (isFull() && /^(null|)$/.test(text))) stop(outOfMemory());
    else
      ending ??= {
        error:
          text.slice(0, limits.logLength) +
          (line ? ` (line ${Math.min(Number(line), task.source.split("\n").length)})` : ""),
      };
  }

  function addLog(line = ""): void {
    if (logs.length < limits.logLines) logs.push(line.slice(0, limits.logLength).toWellFormed());
    else if (logs.length === limits.logLines) logs.push(`Only the first ${limits.logLines} lines are kept.`);
  }

  function failWith(thrown: QuickJSHandle): void {
    const { name, message, stack } = context.dump(thrown) ?? {};
    fail(name ? `${name}: ${message}` : "", stack);
  }

  /** Lets the script work until it waits. */
  function step(begin: () => QuickJSHandle | undefined): void {
    deadline = performance.now() + busyLeft;
    try {
      let thrown = begin();
      while (!thrown && !isStopped && runtime.hasPendingJob()) thrown = runtime.executePendingJobs(100).error;
      if (thrown && !isStopped) failWith(thrown);
    } catch (error) {
      stop(isFull() ? outOfMemory() : `The script was stopped: ${messageOf(error)}`);
    }
    busyLeft = deadline - performance.now();
  }

  runtime.setMaxStackSize(STACK_BYTES);
  runtime.setInterruptHandler(() => {
    if (performance.now() > deadline) stop(tookTooLong(limits.busySeconds));
    return isStopped;
  });

  const send = context.newFunction("send", (message) => {
    const { handle, resolve } = context.newPromise();
    if (waiting.length > limits.calls) stop(`The script was stopped after ${limits.calls} calls of the API.`);
    else waiting.push({ message: context.getString(message), resolve });
    return handle;
  });
  const log = textFunction(context, addLog);
  const finish = textFunction(context, (result = "", error, stack) => {
    if (error !== undefined) fail(error, stack);
    else if (result.length > limits.resultLength) fail(`The result is longer than ${limits.resultLength} characters.`);
    else ending ??= { result };
  });

  step(() => {
    const start = context.evalCode(PRELUDE, "prelude.js").unwrap();
    const script = context.evalCode(asFunction(task.source), SCRIPT_FILE);
    if (script.error) return script.error;
    const params = context.newString(task.params);
    return context.callFunction(start, context.undefined, script.value, params, send, log, finish).error;
  });

  // One at a time and in order. A call that the script did not wait for is still made, unless the script failed.
  for (let next = waiting.shift(); next && ending?.error === undefined; next = waiting.shift()) {
    const { message, resolve } = next;
    const reply = await call(message);
    if ("error" in reply && ending) addLog(`A call without await failed: ${reply.error}`);
    if ("error" in reply && reply.isFatal) stop(reply.error);
    else
      step(() => {
        const text = "json" in reply ? `=${reply.json}` : `!${reply.error}`;
        // Copying text in does not notice a full memory, so the script's own allocator is asked for the room first.
        const room = context.evalCode(`void new ArrayBuffer(${4 * text.length})`);
        if (room.error) return room.error;
        context.newString(text).consume(resolve);
        return undefined;
      });
  }
  ending ??= { error: isFull() ? outOfMemory() : "The script waits for something that will never happen." };
  return { ...ending, logs };
}

const textFunction = (context: QuickJSContext, take: (...texts: (string | undefined)[]) => void) =>
  context.newFunction("", (...handles) => take(...handles.map((handle) => context.getString(handle))));
