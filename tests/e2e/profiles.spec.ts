import { PASSWORD } from "../api/support/client.ts";
import { expectAccessible } from "./support/axe.ts";
import { bodies, composer, draftStored, expect, expectText, test, write } from "./support/fixtures.ts";
import { fillIn, pickFromMenu, press } from "./support/server.ts";

test("each profile on a device has its own notes and drafts, behind an optional password", async ({ page, host }) => {
  await write(page, "the owner's note");
  await composer(page).fill("the owner's draft");
  await draftStored(page, "the owner's draft");
  await expect(page.getByRole("link", { name: "Explore" })).toBeHidden();
  await page.goto(`${host.url}#/settings/account`);
  await press(page, "Set a password");
  await fillIn(page, { "New password": PASSWORD, "The same again": PASSWORD });
  await press(page, "Save");
  await expect(page.getByText("Password set")).toBeVisible();
  await page.goto(`${host.url}#/settings/members`);
  await press(page, "Add a profile");
  await fillIn(page, { Username: "kid" });
  await press(page, "Add");

  await pickFromMenu(page, "Account menu", "Switch profile");
  await expect(page.getByRole("button", { name: "kid", exact: true })).toBeVisible();
  await expectAccessible(page);
  await press(page, "kid");
  await expect(page.getByText("Write your first note")).toBeVisible();
  await expectText(composer(page), "");

  await pickFromMenu(page, "Account menu", "Switch profile");
  await page.getByRole("button", { name: /owner/ }).click();
  await fillIn(page, { Password: PASSWORD });
  await press(page, "Sign in");
  await expect(bodies(page)).toHaveText(["the owner's note"]);
  await expectText(composer(page), "the owner's draft");
});
