import type { TagStyle } from "../../../worker/contract/settings.ts";
import { useSettings } from "../../api/settings.ts";

/** Only the hue is the tag's own: the lightness is one that can be read on the page. */
export function cssColor({ red, green, blue }: NonNullable<TagStyle["backgroundColor"]>): string {
  const at = (lightness: number) => `oklch(from color(srgb ${red} ${green} ${blue}) ${lightness} min(c, 0.13) h)`;
  return `light-dark(${at(0.45)}, ${at(0.8)})`;
}

/** Colours every `data-tag` element. A tag passes its colour to those below it, unless they have their own. */
export function TagColors() {
  const styles = [...(useSettings()?.tagStyles ?? [])].sort(([a], [b]) => a.length - b.length);
  const rules = styles.map(([key, { backgroundColor }]) => {
    const tag = CSS.escape(key.replaceAll("\\", ""));
    return backgroundColor
      ? `[data-tag="${tag}"], [data-tag^="${tag}/"] { --tag: ${cssColor(backgroundColor)}; --tag-icon: var(--tag) }`
      : "";
  });
  return <style>{rules.join("\n")}</style>;
}
