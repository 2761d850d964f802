import { once } from "node:events";
import { createServer } from "node:http";
import { expectAccessible } from "./support/axe.ts";
import { card, expect } from "./support/fixtures.ts";
import { openSignedIn, press, test } from "./support/server.ts";

test("others' pictures from the web wait for a click, and a comment's author picks its readers", async ({
  device,
  server,
}) => {
  const fetched = new Set();
  const site = createServer((request, response) => {
    fetched.add(request.url);
    response.setHeader("Content-Type", "image/svg+xml");
    response.end('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${site.address().port}`;
  const picture = (name) => `![${name}](http://${host}/${name})`;
  const ann = await server.signUp("ann");
  const kim = await server.signUp("kim");
  await ann.patch("instance/settings/GENERAL", { generalSetting: { publicAccess: true } });
  const html = `<img src="//${host}/html"> <img src="/api/v1/memos/-/linkMetadata">`;
  const content = `Her walk ${picture("plain")} [${picture("linked")}](https://example.org/) ${html}`;
  const hers = await kim.create({ content, visibility: "PROTECTED" });
  const own = await ann.create({ content: `My walk ${picture("own")}\n\n![[${hers.name}]]`, visibility: "PROTECTED" });
  await kim.post(`${own.name}/comments`, { content: `Her answer ${picture("comment")}` });
  const answer = await ann.post(`${hers.name}/comments`, { content: "My answer" });
  await kim.patch(hers.name, { visibility: "PUBLIC" });

  const page = await openSignedIn(device, server, "ann");
  const held = (scope) => scope.getByRole("button", { name: `Load pictures from ${host}` });
  await page.goto(`${server.origin}/#/${own.name}`);
  await expect(held(card(page, "Her answer"))).toHaveCount(1);
  await expect(held(page.locator(".embed"))).toHaveCount(3);
  await expect(page.locator(".prose img")).toHaveJSProperty("naturalWidth", 9);
  await expectAccessible(page);
  expect([...fetched]).toEqual(["/own"]);

  await page.goto(`${server.origin}/#/${hers.name}`);
  await expect(card(page, "My answer")).toBeVisible();
  await held(page).first().click();
  await expect.poll(() => [...fetched].sort()).toEqual(["/html", "/linked", "/own", "/plain"]);
  await expect(page.locator(".prose img")).toHaveCount(3);

  expect(await server.withToken().status("GET", answer.name)).toBe(401);
  await press(card(page, "My answer"), "Who can read it: Members");
  await page.getByRole("menuitem", { name: /^Public/ }).click();
  await expect.poll(() => server.withToken().status("GET", answer.name)).toBe(200);
  site.close().closeAllConnections();
});
