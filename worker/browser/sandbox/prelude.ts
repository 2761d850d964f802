import { API_METHODS } from "../../contract/script-labels.ts";

/** The file name that a script's stack traces show. */
export const SCRIPT_FILE = "script.js";

/** The line break lets a script end with a comment. Its first line stays the first, for errors. */
export const asFunction = (source: string) => `(async function (api, params) {${source}\n})`;

/**
 * Runs inside the sandbox, and gives the function that starts a script. `send`, `log` and `finish` are the only ways
 * out, and take text alone.
 */
export const PRELUDE = `(function (script, params, send, log, finish) {
  const { stringify, parse } = JSON;
  const listed = (_, value) => (value instanceof Map || value instanceof Set ? [...value] : value);
  const show = (value) => {
    try {
      return typeof value === "object" && !(value instanceof Error) ? stringify(value, listed) : String(value);
    } catch {
      return Object.prototype.toString.call(value);
    }
  };
  const write = (...values) => log(values.map(show).join(" "));
  globalThis.console = { log: write, info: write, warn: write, error: write, debug: write };

  const api = {};
  for (const method of ${JSON.stringify(API_METHODS)}) {
    api[method] = async (...args) => {
      const failure = new Error();
      const reply = await send(stringify({ method, args }));
      if (reply[0] === "=") return parse(reply.slice(1));
      failure.message = "api." + method + ": " + reply.slice(1);
      throw failure;
    };
  }

  // QuickJS would say "not a function", without the name.
  const unknown = (name) => () => {
    throw new TypeError("api." + name + " is not a function. There are " + Object.keys(api).join(", "));
  };
  const isAsked = (name) => typeof name === "string" && !(name in api) && name !== "then" && name !== "toJSON";
  const helpful = new Proxy(api, { get: (_, name) => (isAsked(name) ? unknown(name) : api[name]) });

  script(helpful, parse(params))
    .then((result) => finish(stringify(result) ?? "null"))
    .catch((error) => finish("", show(error), String(error?.stack)));
})`;
