import { signal } from "@preact/signals";
import { numberOf, type Scene } from "../../../worker/contract/drawing/scene.ts";
import { isUnlocked } from "../../api/vault-status.ts";
import { t } from "../../locales/i18n.ts";
import { notStored } from "../../ui/lazy.tsx";

const REMEMBERED_CHARACTERS = 20_000_000;
const PADDING = 20;

export interface Size {
  width: number;
  height: number;
}

export type Drawn = Size & { src: string };

/** By content, so that a card that scrolls back in is drawn at once. */
const pictures = new Map<string, Drawn>();
let remembered = 0;

function forget(): void {
  pictures.clear();
  remembered = 0;
}

isUnlocked.subscribe(forget);

export const knownPicture = (content: string) => pictures.get(content);

export const damaged = () => t("This drawing is damaged, and cannot be shown. It is kept as it is.");

/** Rejects with a message for the reader. */
export async function drawPicture(content: string, scene: Scene): Promise<Drawn> {
  const { toSvg } = await import("./svg.ts").catch(() => {
    throw new Error(notStored());
  });
  const { svg, width, height } = await toSvg(scene, "page").catch((cause) => {
    throw new Error(damaged(), { cause });
  });
  const drawn = { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, width, height };
  if (remembered > REMEMBERED_CHARACTERS) forget();
  remembered += content.length + drawn.src.length;
  pictures.set(content, drawn);
  return drawn;
}

/** Near enough to keep the picture's room while the library loads. */
export function guessSize({ elements }: Scene): Size {
  function extent(axis: 0 | 1, place: string, size: string): number {
    let least = Infinity;
    let most = -Infinity;
    for (const element of elements) {
      const offsets = Array.isArray(element.points) ? element.points.map((point) => point?.[axis]) : [0, element[size]];
      for (const offset of offsets) {
        const at = numberOf(element[place]) + numberOf(offset);
        least = Math.min(least, at);
        most = Math.max(most, at);
      }
    }
    return Math.max(0, most - least) + PADDING;
  }
  return { width: extent(0, "x", "width"), height: extent(1, "y", "height") };
}

/** While a drawing covers the page, the pictures below it need not follow each stroke. */
export const isCovered = signal(false);
