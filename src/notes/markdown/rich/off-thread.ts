import { type Remote, wrap } from "comlink";
import type { RenderWork } from "./render-worker.ts";
import { createTurns } from "./turns.ts";

const TIME_LIMIT = 15_000;

type Result<Name extends keyof RenderWork> = Awaited<ReturnType<RenderWork[Name]>>;

let current: { worker: Worker; work: Remote<RenderWork> } | undefined;

const inTurn = createTurns(TIME_LIMIT, () => {
  current?.worker.terminate();
  current = undefined;
});

export function offThread<Name extends keyof RenderWork>(
  name: Name,
  ...args: Parameters<RenderWork[Name]>
): Promise<Result<Name>> {
  return inTurn(() => {
    if (!current) {
      const worker = new Worker(new URL("./render-worker.ts", import.meta.url), { type: "module", name: "render" });
      current = { worker, work: wrap(worker) };
    }
    return (current.work[name] as unknown as (...args: unknown[]) => Promise<Result<Name>>)(...args);
  });
}
