import { expect, test } from "vitest";
import { box, drawingNote, text } from "../api/drawings/scenes.ts";
import { startCore } from "../api/support/core.ts";

test("public pages and feeds give a drawing's words, and none of its JSON", async () => {
  const core = startCore({ server: { instanceUrl: "https://notes.test" } });
  const shapes = Array.from({ length: 200 }, (_, index) => box(`box${index}`));
  const { name } = await core.create(drawingNote([...shapes, text("t", "Tea <b>time")], { visibility: "PUBLIC" }));
  for (const path of [`/${name}`, "/explore", "/explore/rss.xml"]) {
    const page = await (await core.withToken().fetch(path)).text();
    expect(page).toContain("Tea &lt;b&gt;time");
    expect(page).not.toMatch(/excalidraw|rectangle/);
  }
});
