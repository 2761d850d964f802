import type { FromFrame, ToFrame } from "./protocol.ts";

type Listener = (value?: unknown) => unknown;

/** Runs inside the sandboxed frame, from its own source text. So it may use nothing from outside its body. */
export function runInFrame(port: MessagePort): void {
  const tell = (message: FromFrame) => port.postMessage(message);
  const replies = new Map<number, (reply: { result?: unknown; error?: string }) => void>();
  const listeners = { note: [] as Listener[], change: [] as Listener[] };
  const look = document.head.appendChild(document.createElement("style"));
  let lastId = 0;
  let note: unknown;

  function report(error: unknown): void {
    // The function's head takes two lines.
    const line = Number(/widget\.js:(\d+)/.exec(String((error as Error | undefined)?.stack))?.[1]) - 2;
    tell({ type: "error", message: line > 0 ? `${error} (line ${line})` : String(error) });
  }

  const notify = (listener: Listener, value?: unknown) => Promise.resolve(value).then(listener).catch(report);

  const call = (method: string, args: unknown[]) =>
    new Promise((resolve, reject) => {
      const failure = new Error();
      replies.set(++lastId, ({ result, error }) =>
        error === undefined ? resolve(result) : reject(Object.assign(failure, { message: `api.${method}: ${error}` })),
      );
      tell({ type: "call", id: lastId, method, args: JSON.stringify(args) });
    });

  const widget = {
    onNote(listener: Listener) {
      listeners.note.push(listener);
      if (note) notify(listener, note);
    },
    onChange: (listener: Listener) => void listeners.change.push(listener),
    open: (to: string | { name: string }) => tell({ type: "open", name: typeof to === "string" ? to : to.name }),
  };

  /** All its scripts as one, each on the lines that it has in the note. */
  function takeScripts(source: string, content: DocumentFragment): string {
    let code = "";
    let at = 0;
    for (const script of content.querySelectorAll("script")) {
      if (script.src) throw new Error("A widget cannot load a script. Put its text in the note.");
      if (!/^(|module|text\/javascript)$/.test(script.type)) continue;
      const start = Math.max(at, source.indexOf(script.text, at));
      code += `;${source.slice(at, start).replace(/[^\n]/g, "") || (code && "\n")}${script.text}`;
      at = start + script.text.length;
      script.remove();
    }
    return `${code}\n//# sourceURL=widget.js`;
  }

  function start(source: string, methods: readonly string[]): unknown {
    const template = Object.assign(document.createElement("template"), { innerHTML: source });
    const AsyncFunction = (async () => {}).constructor as FunctionConstructor;
    const run = AsyncFunction("api", "widget", takeScripts(source.replace(/\r\n?/g, "\n"), template.content));
    // No policy stops WebRTC. So it is taken away, and no later script may run, for a nested frame would have it again.
    for (const name of Object.getOwnPropertyNames(window))
      if (/^(webkit)?RTC/.test(name)) Reflect.deleteProperty(window, name);
    const policy = { httpEquiv: "Content-Security-Policy", content: "script-src 'none'" };
    document.head.append(Object.assign(document.createElement("meta"), policy));
    document.body.append(template.content);
    const running = run(
      Object.fromEntries(methods.map((name) => [name, (...args: unknown[]) => call(name, args)])),
      widget,
    );
    // The real ones came before the widget could listen.
    document.dispatchEvent(new Event("DOMContentLoaded", { bubbles: true }));
    dispatchEvent(new Event("load"));
    return running;
  }

  const tellBusy = () => tell({ type: "busy", time: performance.timeOrigin + performance.now() });
  for (const type of ["click", "input", "change", "submit", "keydown", "pointerdown"])
    addEventListener(type, tellBusy, true);
  for (const name of ["setTimeout", "setInterval", "requestAnimationFrame"] as const) {
    const schedule: (work: Listener, ...rest: never[]) => number = window[name].bind(window);
    const announced = (work: Listener) => (value: unknown) => [tellBusy(), work(value)];
    Reflect.set(window, name, (work: Listener, ...rest: never[]) => schedule(announced(work), ...rest));
  }

  addEventListener("error", (event) => {
    event.preventDefault();
    report(event.error ?? event.message);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    report(event.reason);
  });
  addEventListener("securitypolicyviolation", (event) =>
    tell({ type: "blocked", directive: event.effectiveDirective }),
  );
  const measure = () => tell({ type: "height", height: document.documentElement.offsetHeight });
  new ResizeObserver(measure).observe(document.documentElement);

  port.onmessage = ({ data }: MessageEvent<ToFrame>) => {
    if (data.type !== "ping" && data.type !== "look") tellBusy();
    switch (data.type) {
      case "start":
        document.documentElement.lang = data.language;
        return notify(() => start(data.source, data.methods)).then(measure);
      case "look":
        look.textContent = data.css;
        return;
      case "note":
        note = data.note;
        return listeners.note.map((listener) => notify(listener, note));
      case "change":
        return listeners.change.map((listener) => notify(listener));
      case "ping":
        return tell({ type: "pong" });
      case "reply":
        replies.get(data.id)?.(data);
        return replies.delete(data.id);
    }
  };
}
