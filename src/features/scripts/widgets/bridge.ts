import { messageOf } from "../../../../worker/contract/errors.ts";
import { API_METHODS, type ApiMethod } from "../../../../worker/contract/script-labels.ts";
import { callAsWidget } from "../../../api/scripts.ts";
import { t } from "../../../locales/i18n.ts";
import { noteHref } from "../../../ui/href.ts";
import { navigate } from "../../../ui/router.ts";
import { noteNameOf } from "../run-script.ts";
import { runInFrame } from "./in-frame.ts";
import { lookAt } from "./look.ts";
import { createPace } from "./pace.ts";
import type { FromFrame, ToFrame } from "./protocol.ts";
import { markStarted, markStarting } from "./starting.ts";
import { watchFrame } from "./watchdog.ts";

const PAGE = `<!doctype html><body><script>
addEventListener("message", ({ ports }) => (${runInFrame})(ports[0]), { once: true });
document.currentScript.remove();
</script>`;
const MAX_HEIGHT = 4000;
const MAX_ERROR_LENGTH = 500;

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

interface Owner {
  showError(message: string): void;
  /** The frame has to go. */
  fail(message: string): void;
  /** The frame has to go for another's fault, and come back. */
  startAgain(): void;
}

export type Bridge = ReturnType<typeof connect>;

/** Starts a widget in a frame that has loaded `widget-frame.html`. */
export function connect(frame: HTMLIFrameElement, name: string, source: string, owner: Owner) {
  const { port1: port, port2 } = new MessageChannel();
  const tell = (message: ToFrame) => port.postMessage(message);
  const mayCall = createPace();
  let calls: Promise<unknown> = Promise.resolve();
  let isClosed = false;
  let isFlooding = false;
  let shownNote = "";

  const watch = watchFrame({
    ping: () => tell({ type: "ping" }),
    onHang(isCause) {
      if (isCause) return fail(t("The widget was stopped because it did not answer. It may have an endless loop."));
      close();
      owner.startAgain();
    },
  });

  function close(): void {
    isClosed = true;
    watch.end();
    darkScheme.removeEventListener("change", showLook);
    port.close();
    markStarted(name);
  }

  function fail(message: string): void {
    close();
    owner.fail(message);
  }

  /** In order, and one at a time. What was asked for before the page was left is still done. */
  function relay({ id, method, args }: Extract<FromFrame, { type: "call" }>): void {
    if (!mayCall(method, !!navigator.userActivation?.isActive, performance.now())) {
      isFlooding = true;
      fail(t("The widget was stopped because it made too many calls. It may be triggering itself."));
      return;
    }
    calls = calls
      .then(() => isFlooding || callAsWidget(name, { method: method as ApiMethod, args: JSON.parse(args) }))
      .then(
        (result) => tell({ type: "reply", id, result }),
        (error) => tell({ type: "reply", id, error: messageOf(error) }),
      );
  }

  port.onmessage = ({ data }: MessageEvent<FromFrame | null>) => {
    if (isClosed) return;
    switch (data?.type) {
      case "call":
        return relay(data);
      case "height":
        frame.style.height = `${Math.min(Math.ceil(Number(data.height)), MAX_HEIGHT)}px`;
        return;
      case "open":
        return navigator.userActivation?.isActive && noteNameOf(data) && navigate(noteHref(data.name));
      case "error":
        return owner.showError(String(data.message).slice(0, MAX_ERROR_LENGTH));
      case "blocked":
        return owner.showError(
          String(data.directive).startsWith("script")
            ? t("A widget cannot use eval or attributes such as onclick. Add listeners in its script.")
            : t("A widget cannot use the network."),
        );
      case "busy":
        return watch.wasBusy(Number(data.time));
      case "pong":
        watch.answered();
        return markStarted(name);
    }
  };

  function showLook(): void {
    const { css, colorScheme } = lookAt(frame);
    // A frame whose scheme differs from its parent's is not see-through.
    frame.contentDocument?.documentElement.style.setProperty("color-scheme", colorScheme);
    tell({ type: "look", css });
  }

  async function showNote(noteName: string): Promise<void> {
    const note = await callAsWidget(name, { method: "read", args: [noteName] });
    if (JSON.stringify(note) !== shownNote) tell({ type: "note", note });
    shownNote = JSON.stringify(note);
  }

  darkScheme.addEventListener("change", showLook);
  markStarting(name);
  frame.contentWindow?.postMessage({ page: PAGE, title: frame.title }, location.origin, [port2]);
  showLook();
  tell({ type: "start", source, methods: API_METHODS, language: document.documentElement.lang });
  return {
    close,
    showLook,
    showNote(noteName: string) {
      calls = calls
        .then(() => (isClosed ? undefined : showNote(noteName)))
        .catch((error) => owner.showError(messageOf(error)));
    },
    showChange: () => tell({ type: "change" }),
  };
}
