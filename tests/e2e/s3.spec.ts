import { FAULTS, startFlakyBucket } from "../server/support/flaky-bucket.ts";
import { expect } from "./support/fixtures.ts";
import { sound } from "./support/media.ts";
import { openSignedIn, test } from "./support/server.ts";

/** Longer than a player reads ahead. */
const SECONDS = 3600;

test("over plain HTTP, a file in S3 can be sought in once signed addresses have expired, and fetched", async ({
  device,
  server,
}) => {
  const bucket = await startFlakyBucket();
  try {
    const ann = await server.signUp("ann");
    await ann.patch("instance/settings/STORAGE", bucket.setting);
    const { buffer } = sound("talk.wav", SECONDS);
    const file = await ann.post("attachments:upload?filename=talk.wav", buffer);
    await ann.post("memos", { content: "A talk", attachments: [{ name: file.name }] });
    const page = await openSignedIn(device, { origin: server.origin.replace("127.0.0.1", "insecure.test") }, "ann");
    const player = page.getByLabel("talk.wav", { exact: true });
    await expect(player).toHaveJSProperty("duration", SECONDS);

    bucket.faultFor = ({ url }) => (url.searchParams.has("X-Amz-Expires") ? FAULTS.denied : undefined);
    const outcome = await player.evaluate(
      (audio) =>
        new Promise((resolve) => {
          audio.onseeked = () => resolve(audio.error ? "error" : "seeked");
          audio.onerror = () => resolve("error");
          audio.currentTime = audio.duration - 5;
        }),
    );
    expect(outcome).toBe("seeked");

    const start = await page.evaluate(
      async (path) => (await fetch(path, { headers: { Range: "bytes=0-3" } })).text(),
      `file/${file.name}`,
    );
    expect(start).toBe("RIFF");
  } finally {
    bucket.stop();
  }
});
