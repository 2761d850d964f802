import { expect, test } from "vitest";
import { unlockedCore } from "../support/vault.ts";

test.each(["#old", "#other"])(
  "a rename writes the same search whether or not a protected note has the tag: %s",
  async (text) => {
    const core = await unlockedCore();
    await core.secret(text);
    await core.create("plain #old");
    const search = await core.post("memos", { type: "SEARCH", content: "#old" });
    await core.post("tags:rename", { from: "old", to: "new" });
    expect((await core.get(search.name)).content).toMatch(/#old OR #new/);
  },
);
