import "@excalidraw/excalidraw/index.css";
import "./board.css";
import { Excalidraw, MainMenu } from "@excalidraw/excalidraw";
import type { ExcalidrawImperativeAPI, ExcalidrawProps } from "@excalidraw/excalidraw/types";
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import type { EditSession } from "../../notes/drafts/edit-session.ts";
import { guardBoard } from "./guards.ts";
import { SceneLink } from "./scene-link.ts";

const LANGUAGES: Record<string, string> = { de: "de-DE", es: "es-ES", zh: "zh-CN" };

/** The note is the file, so there is none to open or save. */
const UI_OPTIONS: ExcalidrawProps["UIOptions"] = {
  canvasActions: { loadScene: false, saveToActiveFile: false, export: false, saveAsImage: false, toggleTheme: false },
};

interface BoardEvents {
  /** Why the content cannot be drawn in, or nothing once it can again. */
  onProblem(message: string): void;
  /** Escape, with nothing left for it to cancel. */
  onEscape(): void;
}

export type Board = ReturnType<typeof mountBoard>;

/** Excalidraw, in a React root of its own. It shows once `render` is called. */
export function mountBoard(element: HTMLElement, session: EditSession, { onProblem, onEscape }: BoardEvents) {
  const root = createRoot(element);
  const link = new SceneLink(session, onProblem);
  const open = new AbortController();
  const darkness = matchMedia("(prefers-color-scheme: dark)");
  const { lang, dir } = document.documentElement;
  let api: ExcalidrawImperativeAPI | undefined;
  let isWritable = false;

  function render(writable = isWritable): void {
    isWritable = writable;
    const { theme } = document.documentElement.dataset;
    const props: ExcalidrawProps = {
      autoFocus: true,
      aiEnabled: false,
      validateEmbeddable: false,
      UIOptions: UI_OPTIONS,
      viewModeEnabled: !isWritable,
      theme: theme === "dark" || (theme !== "light" && darkness.matches) ? "dark" : "light",
      langCode: LANGUAGES[lang.slice(0, 2)] ?? "en",
      excalidrawAPI(given) {
        api = given;
      },
      onChange() {
        // It sets these for the whole page, from its own language.
        if (document.documentElement.lang !== lang) Object.assign(document.documentElement, { lang, dir });
        if (api) link.onChange(api);
      },
    };
    root.render(createElement(Excalidraw, props, menu()));
  }

  darkness.addEventListener("change", () => render(), open);
  guardBoard(element, { api: () => api, onEscape, signal: open.signal });
  return {
    render,
    flush: () => link.flush(),
    close(): void {
      link.close();
      open.abort();
      root.unmount();
      Object.assign(document.documentElement, { lang, dir });
    },
  };
}

function menu() {
  const { ClearCanvas, Help, ChangeCanvasBackground } = MainMenu.DefaultItems;
  const items = [createElement(ClearCanvas), createElement(Help), createElement(ChangeCanvasBackground)];
  return createElement(MainMenu, null, ...items);
}
