import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { openApp, press, submit } from "./support/app.tsx";

test("a view that is saved as oldest first opens in that order", async () => {
  await openApp(async (core) => {
    await core.create("tea");
    return "?q=tea&order=oldest";
  });
  await press("Save as view");
  await submit("Save as view", { Name: "Old tea" });
  const link = await screen.findByRole("link", { name: "Old tea" });
  expect([link.getAttribute("href"), link.getAttribute("aria-current")]).toEqual(["#/?q=tea&order=oldest", "page"]);
});
