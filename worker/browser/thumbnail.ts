const QUALITY = 0.85;

export async function thumbnail(image: Blob, size: number): Promise<Blob | undefined> {
  const bitmap = await createImageBitmap(image, { imageOrientation: "from-image" }).catch(() => undefined);
  if (!bitmap) return undefined;
  try {
    const scale = size / Math.max(bitmap.width, bitmap.height);
    if (scale >= 1) return undefined;
    const scaled = (length: number) => Math.max(1, Math.round(length * scale));
    const canvas = new OffscreenCanvas(scaled(bitmap.width), scaled(bitmap.height));
    const context = canvas.getContext("2d");
    if (!context) return undefined;
    // JPEG has no transparency, and would turn it black.
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.imageSmoothingQuality = "high";
    context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: "image/jpeg", quality: QUALITY });
  } finally {
    bitmap.close();
  }
}
