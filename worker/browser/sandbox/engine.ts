import variant from "@jitl/quickjs-wasmfile-release-sync";
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from "quickjs-emscripten-core";
import { infoOf } from "../../contract/errors.ts";
import { type Message, message, verbatim } from "../../contract/message.ts";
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
  const waiting: { request: string; resolve(reply: QuickJSHandle): void }[] = [];
  const logs: string[] = [];
  let busyLeft = limits.busySeconds * 1000;
  let deadline = 0;
  let ending: Omit<Outcome, "logs"> | undefined;
  let isStopped = false;

  function stop(error: Message): void {
    if (!isStopped) ending = { error };
    isStopped = true;
  }

  const outOfMemory = () =>
    message("script.out-of-memory", "The script was stopped because it needed more than {size} MB of memory.", {
      size: limits.megabytes,
    });
  // With no room left for an error, QuickJS throws null.
  const isFull = () => wasmMemory.buffer.byteLength > 0.9 * limits.megabytes * 2 ** 20;

  function fail(text: string, stack = ""): void {
    if (text.includes("InternalError: out of memory") || (isFull() && /^(null|)$/.test(text))) {
      stop(outOfMemory());
      return;
    }
    const line = new RegExp(`${SCRIPT_FILE}:(\\d+)`).exec(stack)?.[1];
    const place = line ? ` (line ${Math.min(Number(line), task.source.split("\n").length)})` : "";
    ending ??= { error: verbatim(text.slice(0, limits.logLength) + place) };
  }

  function addLog(line = ""): void {
    if (logs.length < limits.logLines) logs.push(line.slice(0, limits.logLength).toWellFormed());
    else if (logs.length === limits.logLines) logs.push(`Only the first ${limits.logLines} lines are kept.`);
  }

  function failWith(thrown: QuickJSHandle): void {
    const error = context.dump(thrown) ?? {};
    fail(error.name ? `${error.name}: ${error.message}` : "", error.stack);
  }

  /** Lets the script work until it waits. */
  function step(begin: () => QuickJSHandle | undefined): void {
    deadline = performance.now() + busyLeft;
    try {
      let thrown = begin();
      while (!thrown && !isStopped && runtime.hasPendingJob()) thrown = runtime.executePendingJobs(100).error;
      if (thrown && !isStopped) failWith(thrown);
    } catch (error) {
      stop(
        isFull()
          ? outOfMemory()
          : message("script.stopped", "The script was stopped: {cause}", { cause: infoOf(error) }),
      );
    }
    busyLeft = deadline - performance.now();
  }

  runtime.setMaxStackSize(STACK_BYTES);
  runtime.setInterruptHandler(() => {
    if (performance.now() > deadline) stop(tookTooLong(limits.busySeconds));
    return isStopped;
  });

  const send = context.newFunction("send", (request) => {
    const { handle, resolve } = context.newPromise();
    if (waiting.length > limits.calls) {
      stop(
        message("script.too-many-calls", "The script was stopped after {calls} calls of the API.", {
          calls: limits.calls,
        }),
      );
    } else {
      waiting.push({ request: context.getString(request), resolve });
    }
    return handle;
  });
  const log = textFunction(context, addLog);
  const finish = textFunction(context, (result = "", error, stack) => {
    if (error !== undefined) fail(error, stack);
    else if (result.length > limits.resultLength) {
      ending ??= {
        error: message("script.result-too-long", "The result is longer than {limit} characters.", {
          limit: limits.resultLength,
        }),
      };
    } else {
      ending ??= { result };
    }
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
    const { request, resolve } = next;
    const reply = await call(request);
    if ("error" in reply && ending) addLog(`A call without await failed: ${reply.error.text}`);
    if ("error" in reply && reply.isFatal) stop(reply.error);
    else
      step(() => {
        const text = "json" in reply ? `=${reply.json}` : `!${reply.error.text}`;
        // Copying text in does not notice a full memory, so the script's own allocator is asked for the room first.
        const room = context.evalCode(`void new ArrayBuffer(${4 * text.length})`);
        if (room.error) return room.error;
        context.newString(text).consume(resolve);
        return undefined;
      });
  }
  ending ??= {
    error: isFull()
      ? outOfMemory()
      : message("script.waits-forever", "The script waits for something that will never happen."),
  };
  return { ...ending, logs };
}

const textFunction = (context: QuickJSContext, take: (...texts: (string | undefined)[]) => void) =>
  context.newFunction("", (...handles) => take(...handles.map((handle) => context.getString(handle))));
