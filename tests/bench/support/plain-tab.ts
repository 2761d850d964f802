import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { findBrowser } from "../../../scripts/find-browser.mjs";
import { ARGS } from "../../e2e/support/device.ts";

const QUIET = [
  ...["--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  ...["--disable-extensions", "--disable-back-forward-cache", "--password-store=basic"],
];

/**
 * Runs `work` with a tab of a new browser on the device's profile. Playwright holds each new worker until it has
 * attached, and has the page record every request, so its tabs start later and hold more than a person's.
 */
export async function inPlainTab(device, work) {
  await device.context.close();
  const args = [...ARGS, ...QUIET, "--headless", "--remote-debugging-pipe", `--user-data-dir=${device.profile}`];
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  const browser = spawn(findBrowser(), [...args, "about:blank"], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  const [ended, { send, events }] = [once(browser, "exit"), protocolOn(browser.stdio[3], browser.stdio[4])];
  try {
    const { targetId } = await send("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await send("Target.attachToTarget", { targetId, flatten: true });
    const toTab = (method, params) => send(method, params, sessionId);
    await toTab("Page.enable");
    await toTab("Emulation.setDeviceMetricsOverride", {
      width: 1280,
      height: 800,
      deviceScaleFactor: 1,
      mobile: false,
    });
    return await work(tabOf(toTab, events));
  } finally {
    send("Browser.close");
    await ended;
    await device.launch();
  }
}

/** Its methods are named as those of Playwright's pages. */
function tabOf(send, events) {
  const callOf = (work, value) => `(${work})(${JSON.stringify(value)})`;
  return {
    send,
    addInitScript: (work, value) => send("Page.addScriptToEvaluateOnNewDocument", { source: callOf(work, value) }),
    goto: (url) => Promise.all([once(events, "Page.loadEventFired"), send("Page.navigate", { url })]),
    async evaluate(work, value) {
      const { result, exceptionDetails } = await send("Runtime.evaluate", {
        expression: callOf(work, value),
        awaitPromise: true,
        returnByValue: true,
      });
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    },
  };
}

/** The DevTools protocol: JSON messages, each ended by a zero byte. */
function protocolOn(input, output) {
  const events = new EventEmitter();
  let [lastId, unread] = [0, ""];
  output.setEncoding("utf8").on("data", (text) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop();
    for (const message of messages.map((json) => JSON.parse(json))) events.emit(message.id ?? message.method, message);
  });
  async function send(method, params = {}, sessionId = undefined) {
    input.write(`${JSON.stringify({ id: ++lastId, method, params, sessionId })}\0`);
    const [{ result, error }] = await once(events, lastId);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }
  return { send, events };
}
