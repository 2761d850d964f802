import { api, expect, test } from "./support/fixtures.ts";

test("a picture from the web in a protected note waits for a click", async ({ page, host }) => {
  const address = `${host.origin}/picture.svg`;
  const body = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
  host.overrides.set("/picture.svg", { type: "image/svg+xml", body });
  const requested = [];
  page.on("request", (request) => request.url() === address && requested.push(address));
  await api(page, "POST", "vault:setup", { passphrase: "correct horse battery" });
  await api(page, "POST", "memos", { content: `![scan](${address})`, protected: true });
  const button = page.getByRole("button", { name: /^Load pictures from/ });
  await expect(button).toBeVisible();
  expect(requested).toEqual([]);
  await button.click();
  await expect(page.locator(".prose img")).toHaveJSProperty("naturalWidth", 9);
});
