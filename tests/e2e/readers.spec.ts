import { once } from "node:events";
import { createServer } from "node:http";
import { expectAccessible } from "./support/axe.ts";
import { card, expect } from "./support/fixtures.ts";
import { openSignedIn, press, test } from "./support/server.ts";

/** Another party's site, which keeps what was asked of it. All but its pages are pictures. */
async function startSite() {
  const fetched = new Set();
  const site = createServer(({ url }, response) => {
    fetched.add(url);
    if (url.endsWith(".html")) {
      response.setHeader("Content-Type", "text/html");
      response.end(`<title>Page ${url}</title><meta property="og:image" content="${url}.svg">`);
    } else {
      response.setHeader("Content-Type", "image/svg+xml");
      response.end('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
    }
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  return { host: `127.0.0.1:${site.address().port}`, fetched, close: () => site.close().closeAllConnections() };
}

test("others' pictures from the web wait for a click, and a comment's author picks its readers", async ({
  device,
  server,
}) => {
  const { host, fetched, close } = await startSite();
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
  close();
});

test("a link preview has its picture only on the reader's own note", async ({ device, server }) => {
  const { host, fetched, close } = await startSite();
  const ann = await server.signUp("ann");
  const kim = await server.signUp("kim");
  await ann.create({ content: `My find http://${host}/mine.html`, visibility: "PROTECTED" });
  await kim.create({ content: `Her find http://${host}/hers.html`, visibility: "PROTECTED" });

  const page = await openSignedIn(device, server, "ann");
  await page.goto(`${server.origin}/#/settings`);
  await page.getByLabel("Link previews").check();
  await page.goto(`${server.origin}/#/explore`);
  await expect(card(page, "Her find").locator(".web-preview")).toContainText("Page /hers");
  await expect.poll(() => fetched.has("/mine.html.svg")).toBe(true);
  await expect(card(page, "Her find").locator(".web-preview img")).toHaveCount(0);
  expect(fetched.has("/hers.html.svg")).toBe(false);
  close();
});
