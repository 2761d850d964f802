/** A hook lets a feature take part in the work of a lower layer, which need not know of it. */

export interface Hook<Handler> {
  name: string;
  /** Never set. It carries the type of the handlers. */
  handlerType?: Handler;
}

/** What a feature lists under `hooks`. */
export interface Subscription {
  hook: Hook<unknown>;
  handler: unknown;
}

/** Gives a hook's handlers, in the order of the features. */
export type HandlersOf = <Handler>(hook: Hook<Handler>) => Handler[];

export const hook = <Handler>(name: string): Hook<Handler> => ({ name });

export const on = <Handler>(hook: Hook<Handler>, handler: NoInfer<Handler>): Subscription => ({ hook, handler });

export function indexHandlers(subscriptions: Subscription[]): HandlersOf {
  const byHook = new Map<Hook<unknown>, unknown[]>();
  for (const { hook, handler } of subscriptions) byHook.set(hook, [...(byHook.get(hook) ?? []), handler]);
  return <Handler>(hook: Hook<Handler>) => (byHook.get(hook) ?? []) as Handler[];
}

/** Runs `work` inside handlers that each wrap the next. The first is the outermost. */
export function runNested<Handler>(
  handlers: Handler[],
  call: (handler: Handler, next: () => void) => void,
  work: () => void,
): void {
  const [outermost, ...inner] = handlers;
  if (outermost) call(outermost, () => runNested(inner, call, work));
  else work();
}
