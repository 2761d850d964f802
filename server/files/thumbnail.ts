import type { Platform } from "../../worker/core/kernel/platform/platform.ts";

const MAX_BYTES = 100 * 1024 * 1024;
const QUALITY = 85;

/** `sharp` is optional, and heavy. Without it, pictures are served whole. */
export function createThumbnailer(warn: (message: string) => void): Platform["thumbnail"] {
  let loaded: ReturnType<typeof load> | undefined;

  async function load() {
    try {
      const { default: sharp } = await import("sharp");
      sharp.cache(false);
      // A file is told by its bytes, not its name, and an SVG could keep the renderer busy for ever.
      sharp.block({ operation: ["VipsForeignLoadSvg"] });
      return sharp;
    } catch {
      warn("The package sharp is not installed, so pictures get no thumbnails.");
      return undefined;
    }
  }

  return async (image, size) => {
    loaded ??= load();
    const sharp = await loaded;
    if (!sharp || image.size > MAX_BYTES) return undefined;
    const bytes = await image.arrayBuffer();
    try {
      const picture = sharp(bytes, { failOn: "error" }).timeout({ seconds: 20 });
      const { width, height } = await picture.metadata();
      if (Math.max(width, height) <= size) return undefined;
      const small = picture.rotate().resize(size, size, { fit: "inside" }).flatten({ background: "white" });
      return new Blob([new Uint8Array(await small.jpeg({ quality: QUALITY }).toBuffer())], { type: "image/jpeg" });
    } catch {
      return undefined;
    }
  };
}
