import { CaptureUpdateAction, hashElementsVersion, newElementWith } from "@excalidraw/excalidraw";
import type { ExcalidrawImperativeAPI } from "@excalidraw/excalidraw/types";
import { mergeContent } from "../../../worker/contract/drawing/merge.ts";
import { readScene, writeScene } from "../../../worker/contract/drawing/scene.ts";
import { MAX_CONTENT_BYTES } from "../../../worker/contract/limits.ts";
import { t } from "../../locales/i18n.ts";
import type { EditSession } from "../../notes/drafts/edit-session.ts";
import { showError } from "../../ui/toasts.ts";
import { damaged } from "./pictures.ts";
import { sceneReader } from "./scene-reader.ts";
import { shownOf } from "./shown.ts";

/** Writing a scene out takes time in proportion to its size, so it is not done at each move of the pen. */
const FLUSH_DELAY = 200;
/** The share of the board that a drawing may fill as it opens, which keeps it clear of the tools. */
const FIRST_VIEW = 0.8;

/** Keeps the board and an edit session alike: strokes go to the session, and what it merges in comes to the board. */
export class SceneLink {
  #api: ExcalidrawImperativeAPI | undefined;
  /** The content that the board had when the two last met, and its stamp then. */
  #met: { content: string; stamp: string } | undefined;
  #read: ReturnType<typeof sceneReader> | undefined;
  #timer: number | undefined;
  readonly #unsubscribe: () => void;

  constructor(
    private readonly session: EditSession,
    private readonly onProblem: (message: string) => void,
  ) {
    this.#unsubscribe = session.content.subscribe(() => this.#schedule());
  }

  /** Excalidraw calls this for every change of its state, such as panning. */
  onChange(api: ExcalidrawImperativeAPI): void {
    if (!this.#api) {
      this.#api = api;
      this.#show(api);
      if (api.getSceneElements().length > 0)
        api.scrollToContent(undefined, { fitToContent: true, viewportZoomFactor: FIRST_VIEW });
      else if (!api.getAppState().viewModeEnabled) api.setActiveTool({ type: "freedraw" });
    }
    this.#schedule();
  }

  /** Hands what has been drawn to the session. */
  flush(): void {
    const api = this.#api;
    const met = this.#met;
    if (!api || !met || !this.#read || stampOf(api) === met.stamp) return;
    let content = writeScene(this.#read());
    if (new Blob([content]).size > MAX_CONTENT_BYTES && takeBackImages(api, met.content))
      content = writeScene(this.#read());
    this.#met = { content, stamp: stampOf(api) };
    const merged = mergeContent(met.content, content, this.session.content.peek());
    if (!merged.only && merged.text !== this.session.content.peek()) this.session.type(merged.text);
  }

  close(): void {
    this.flush();
    this.#unsubscribe();
    clearTimeout(this.#timer);
    this.#api = undefined;
  }

  #schedule(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      const api = this.#api;
      if (!api) return;
      const { cursorButton, multiElement, editingTextElement } = api.getAppState();
      if (cursorButton === "down") return;
      this.flush();
      const content = this.session.content.peek();
      if (content === this.#met?.content) return;
      // Replacing the element in hand would undo the next move or key, so that waits while there is a drawing to add them to.
      if (!(multiElement || editingTextElement) || !readScene(content)) this.#show(api);
    }, FLUSH_DELAY);
  }

  #show(api: ExcalidrawImperativeAPI): void {
    const content = this.session.content.peek();
    const scene = readScene(content);
    this.#read = undefined;
    this.#met = { content, stamp: "" };
    if (!scene) {
      this.onProblem(t("This note does not hold a drawing. Its text is kept as it is."));
      return;
    }
    try {
      const { elements, files, appState } = shownOf(scene);
      const ids = new Set(elements.map(({ id }) => id));
      // Undo brings an element back from these.
      const deleted = api.getSceneElementsIncludingDeleted().filter(({ id, isDeleted }) => isDeleted && !ids.has(id));
      const all = [...elements, ...deleted].sort((a, b) => (a.index < b.index ? -1 : 1));
      api.updateScene({ elements: all, appState, captureUpdate: CaptureUpdateAction.NEVER });
      api.addFiles(Object.values(files));
      this.#read = sceneReader(scene, api);
      this.#met.stamp = stampOf(api, appState.viewBackgroundColor);
      this.onProblem("");
    } catch {
      this.onProblem(damaged());
    }
  }
}

const stampOf = (api: ExcalidrawImperativeAPI, background = api.getAppState().viewBackgroundColor) =>
  `${hashElementsVersion(api.getSceneElements())} ${background}`;

/** Removes the images that `before` does not have, and says whether there were any. */
function takeBackImages(api: ExcalidrawImperativeAPI, before: string): boolean {
  const { files = {} } = readScene(before) ?? {};
  const added = api.getSceneElements().filter((it) => it.type === "image" && it.fileId && !(it.fileId in files));
  if (added.length === 0) return false;
  const elements = api
    .getSceneElementsIncludingDeleted()
    .map((element) => (added.includes(element) ? newElementWith(element, { isDeleted: true }) : element));
  api.updateScene({ elements, captureUpdate: CaptureUpdateAction.NEVER });
  showError(t("This image was not added: a drawing holds up to 5 MB, with its images."));
  return true;
}
