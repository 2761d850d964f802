import { api } from "./fixtures.ts";

/** A file for `setFiles`. With `turned`, the JPEG says that it is to be shown turned a quarter clockwise. */
export async function photo(page, name, { width = 1200, height = 800, turned = false } = {}) {
  const dataUrl = await page.evaluate(
    ([width, height, name]) => {
      const canvas = Object.assign(document.createElement("canvas"), { width, height });
      const context = Object.assign(canvas.getContext("2d"), { fillStyle: "teal", font: "80px sans-serif" });
      context.fillText(name, 20, 100);
      return canvas.toDataURL("image/jpeg");
    },
    [width, height, name],
  );
  const jpeg = Buffer.from(dataUrl.split(",")[1], "base64");
  const exif = Buffer.from("ffe100224578696600004d4d002a00000008000101120003000000010006000000000000", "hex");
  return {
    name,
    mimeType: "image/jpeg",
    buffer: turned ? Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]) : jpeg,
  };
}

/** Silence, as a WAV file. */
export function sound(name, seconds) {
  const buffer = Buffer.alloc(44 + 8000 * seconds, 128);
  buffer.write("52494646ffffffff57415645666d74201000000001000100401f0000401f00000100080064617461", "hex");
  buffer.writeUInt32LE(buffer.length - 8, 4);
  buffer.writeUInt32LE(buffer.length - 44, 40);
  return { name, mimeType: "audio/wav", buffer };
}

export const store = (page, { name, mimeType, buffer }, memo) =>
  api(page, "POST", "attachments", { filename: name, type: mimeType, content: buffer.toString("base64"), memo });

export async function attach(page, files) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Attach", exact: true }).click();
  await page.getByRole("menuitem", { name: "Choose files" }).click();
  await (await chooser).setFiles(files);
}

/** Pastes or drops texts, keyed by their type, and files. */
export const transfer = (target, action, { files = [], ...texts }) =>
  target.evaluate(
    (element, [action, texts, files]) => {
      const data = new DataTransfer();
      for (const [type, text] of Object.entries(texts)) data.setData(type, text);
      for (const { name, mimeType, bytes } of files)
        data.items.add(new File([new Uint8Array(bytes)], name, { type: mimeType }));
      const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      element.dispatchEvent(action === "paste" ? new ClipboardEvent(action, init) : new DragEvent(action, init));
    },
    [action, texts, files.map(({ buffer, ...file }) => ({ ...file, bytes: [...buffer] }))],
  );

export const naturalSize = (image) => image.evaluate((image) => [image.naturalWidth, image.naturalHeight]);
