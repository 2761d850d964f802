import { PASSWORD } from "../api/support/client.ts";
import { expectAccessible } from "./support/axe.ts";
import { composer, expect } from "./support/fixtures.ts";
import { fillIn, pickFromMenu, press, test } from "./support/server.ts";

test("behind a proxy, the admin sets up with the code, invites someone and puts them out", async ({
  device,
  phone,
  server,
}) => {
  const page = await device.open(server.origin);
  await fillIn(page, { Username: "ann", Password: PASSWORD });
  // Some proxies are noticed only once the form is sent.
  await page.setExtraHTTPHeaders({ "X-Forwarded-For": "203.0.113.7" });
  await press(page, "Create account");
  await expect(page.getByLabel("Set-up code")).toBeVisible();
  await page.reload();
  const [, setupCode] = /Set-up code.*: (\S+)/.exec(server.output());
  await fillIn(page, { Username: "ann", Password: PASSWORD, "Set-up code": setupCode });
  await press(page, "Show what is typed");
  await expect(page.getByLabel("Password", { exact: true })).toHaveAttribute("type", "text");
  await press(page, "Create account");
  await expect(composer(page)).toBeVisible();

  await page.goto(`${server.origin}/#/settings/members`);
  await press(page, "New invitation");
  await press(page, "Create");
  const link = await page.getByRole("code").textContent();
  await press(page, "Done");
  const mobile = await phone.open(link);
  await fillIn(mobile, { Username: "kim", Password: PASSWORD });
  await expectAccessible(mobile);
  await press(mobile, "Create account");
  await expect(composer(mobile)).toBeVisible();

  const { token } = await (await server.signIn("kim")).post("users/kim/personalAccessTokens", { description: "Bot" });
  await pickFromMenu(page, "Actions for kim", "Sessions, devices and tokens");
  await press(page, "Revoke Bot");
  await expect(page.getByRole("heading", { name: "Access tokens" })).toBeHidden();
  expect(await server.withToken(token).status("GET", "auth/me")).toBe(401);
  await expectAccessible(page);
  await press(page, "Close");

  await pickFromMenu(page, "Actions for kim", "Make admin");
  await fillIn(page, { "Your current password": PASSWORD });
  await press(page, "Make admin");
  await expect(page.getByText("@kim · Admin")).toBeVisible();

  await pickFromMenu(page, "Actions for kim", "Set password");
  const password = "a new password";
  await fillIn(page, { "New password": password, "The same again": password, "Your current password": PASSWORD });
  await press(page, "Save");
  await expect(mobile.getByText("Your session has ended.")).toBeVisible();
  await mobile.goto(link);
  await expect(mobile.getByRole("alert")).toContainText("This invitation has been used");
});
