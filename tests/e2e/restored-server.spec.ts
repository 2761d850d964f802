import { run, spawnServer } from "../server/support/command.ts";
import { expect } from "./support/fixtures.ts";
import { fillIn, press, test } from "./support/server.ts";

test("after a restore an admin comes back by the code, and a member by a link", async ({ device, server }) => {
  await server.signUp("ann");
  await server.signUp("bob");
  await server.stop();
  await run(["restored", "--data", server.data]);
  const restored = await spawnServer(["--data", server.data]);
  try {
    const page = await device.open(restored.origin);
    const code = /\(ann\): (\S+)/.exec(restored.output())[1];
    await fillIn(page, { "Restore code": code, Username: "ann", "New password": "ann's new one" });
    await press(page, "Sign in");
    await press(page, "Let them in");
    await press(page, "Make a link");
    await fillIn(page, { "Your current password": "ann's new one" });
    await press(page, "Create");
    const link = await page.locator("code.secret").textContent();

    await page.goto("about:blank");
    await device.context.clearCookies();
    await page.goto(link);
    await fillIn(page, { "New password": "bob's new one" });
    await press(page, "Sign in");
    await expect(page.locator(".account-line")).toContainText("bob");
  } finally {
    await device.closeTabs();
    await restored.stop();
  }
});
