import { open } from "node:fs/promises";

/** The start of a WebM cluster of unknown size, up to the id of its time. */
const CLUSTER = Buffer.from("1f43b67501ffffffffffffffe7", "hex");
const CLIP_MILLISECONDS = 2000;

/** Records a clip from the fake camera, and repeats it with rising times until the file has `bytes`. */
export async function writeVideo(page, path, bytes) {
  const recorded = await page.evaluate(async (duration) => {
    const recorder = new MediaRecorder(await navigator.mediaDevices.getUserMedia({ video: true }), {
      mimeType: "video/webm",
    });
    const parts = [];
    recorder.addEventListener("dataavailable", ({ data }) => parts.push(data));
    recorder.start(duration / 2);
    setTimeout(() => recorder.stop(), duration);
    await new Promise((resolve) => recorder.addEventListener("stop", resolve));
    return new Uint8Array(await new Blob(parts).arrayBuffer()).toBase64();
  }, CLIP_MILLISECONDS);
  const clip = Buffer.from(recorded, "base64");
  const start = clip.indexOf(CLUSTER);
  const next = clip.indexOf(CLUSTER, start + 1);
  const timeAt = start + CLUSTER.length;
  const frames = clip.subarray(timeAt + 1 + (clip[timeAt] & 0x0f), next < 0 ? undefined : next);
  const file = await open(path, "w");
  await file.write(clip.subarray(0, start));
  for (let index = 0; index * frames.length < bytes; index++) {
    const time = Buffer.from(`84${(index * CLIP_MILLISECONDS).toString(16).padStart(8, "0")}`, "hex");
    await file.writev([CLUSTER, time, frames]);
  }
  await file.close();
}
