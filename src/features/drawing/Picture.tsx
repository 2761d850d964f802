import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { readScene, type Scene, textsOf } from "../../../worker/contract/drawing/scene.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { firstScreen } from "../../api/first-screen.ts";
import { t } from "../../locales/i18n.ts";
import { track } from "../../notes/markdown/unfinished.ts";
import styles from "./picture.css?inline";
import { type Drawn, drawPicture, guessSize, isCovered, knownPicture } from "./pictures.ts";

// As a file of its own, its name would be listed in the first screen's script.
document.head.append(Object.assign(document.createElement("style"), { textContent: styles }));

const MAX_ALT_LENGTH = 1000;
const MAX_SOURCE_LENGTH = 20_000;
const BLANK = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg"/>')}`;

interface PictureProps {
  content: string;
  onOpen?(): void;
  /** Opening it leads to drawing, so an empty one invites that. */
  isWritable?: boolean;
}

/** A drawing as an image, which cannot act on the page. */
export function Picture(props: PictureProps) {
  const { content, onOpen, isWritable } = props;
  const scene = useMemo(() => readScene(content), [content]);
  if (!scene) return <NoDrawing content={content} />;
  if (scene.elements.length > 0) return <SceneImage {...props} scene={scene} />;
  return isWritable ? (
    <button type="button" class="drawing-invitation" onClick={onOpen}>
      {t("Draw something…")}
    </button>
  ) : (
    <p class="hint">{t("This drawing is empty.")}</p>
  );
}

function SceneImage({ content, scene, onOpen }: PictureProps & { scene: Scene }) {
  const [result, setResult] = useState<Drawn | Error | undefined>(() => knownPicture(content));
  const isWaiting = isCovered.value;
  const words = useMemo(() => textsOf(scene).join(", ").slice(0, MAX_ALT_LENGTH), [scene]);

  useLayoutEffect(() => {
    const known = knownPicture(content);
    if (known) return setResult(known);
    if (isWaiting) return;
    let isWanted = true;
    async function draw(): Promise<void> {
      // A card that only flashed by is not worth the work.
      await firstScreen.then(() => pause(30));
      const drawn = isWanted && (await drawPicture(content, scene).catch((error: Error) => error));
      if (drawn && isWanted) setResult(drawn);
      // Printing and saving wait for this, and the image is on the page only after the next render.
      await pause();
    }
    track(draw());
    return () => {
      isWanted = false;
    };
  }, [content, isWaiting]);

  if (result instanceof Error) return <p class="error">{result.message}</p>;
  const { width, height } = result ?? guessSize(scene);
  return (
    <img
      class="drawing-picture"
      src={result?.src ?? BLANK}
      width={Math.ceil(width)}
      height={Math.ceil(height)}
      style={{ "--ratio": width / height }}
      alt={words ? t("Drawing: {words}", { words }) : t("Drawing")}
      aria-busy={!result}
      {...(onOpen && {
        role: "button" as const,
        tabIndex: 0,
        onClick: onOpen,
        onKeyDown(event: KeyboardEvent) {
          if (event.key !== "Enter" && event.key !== " ") return;
          event.preventDefault();
          onOpen();
        },
      })}
    />
  );
}

function NoDrawing({ content }: { content: string }) {
  const isJson = /^\s*\{/.test(content);
  return (
    <details class="no-drawing" open={!isJson}>
      <summary>
        {isJson
          ? t("This drawing is cut short or damaged. Its text is kept as it is.")
          : t("This is text, not a drawing.")}
      </summary>
      <p dir="auto">{content.slice(0, MAX_SOURCE_LENGTH)}</p>
    </details>
  );
}
