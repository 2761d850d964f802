import { expect, test } from "vitest";
import { asTemplate, hostOf } from "../../src/features/collections/map/tile-source.ts";
import { readWebPage, typedUrl, withAddress } from "../../src/features/visual/web-page/address.ts";

test.each([
  ["https://a.test/x\n\nAbout https://b.test/", "https://a.test/x", "\nAbout https://b.test/"],
  ["Before\n<http://a.test/x.>\nAfter", "http://a.test/x.", "Before\nAfter"],
  ["See https://a.test/x.", "https://a.test/x", "See https://a.test/x."],
  ["[Guide](https://a.test/)", "https://a.test/", "[Guide](https://a.test/)"],
  ["[a](javascript:alert(1)) www.a.test ![](https://a.test/p.png)", undefined, undefined],
])("the page of %j", (content, href, description = content) => {
  const page = readWebPage(content);
  expect([page.url?.href, page.description]).toEqual([href, description]);
});

test("a typed address may lack its scheme, but has to be on the web", () => {
  expect(typedUrl(" a.test/x ")?.href).toBe("https://a.test/x");
  expect(typedUrl("localhost:8080")?.href).toBe("https://localhost:8080/");
  for (const typed of ["javascript:alert(1)", "data:text/html,a.b", "file:///a.txt", "two words", "word", "https://"])
    expect(typedUrl(typed)).toBeUndefined();
});

test.each(["https://a.test/x.", "https://a.test/a_(b)", "https://a.test/?q=*a*&b=_", "http://[::1]:81/"])(
  "%s reads back as it was given",
  (href) => {
    const { url, description } = readWebPage(withAddress("Notes", new URL(href)));
    expect([url?.href, description.trim()]).toEqual([href, "Notes"]);
  },
);

test("a template of tiles names exactly one host", () => {
  expect(hostOf(asTemplate(" https://{s}.tiles.test/{z}/{x}/{-y}{r}.png?key=1 "))).toBe("a.tiles.test");
  for (const template of [
    "https://tiles.test/{z}/{x}.png",
    "https://{z}.tiles.test/{x}/{y}",
    "https://tiles.test{z}/{x}/{y}",
    "https://tiles.test@other.test/{z}/{x}/{y}",
    "https://tiles.test/{z}/{x}/{y}?{key}",
    "/{z}/{x}/{y}",
    "data:/{z}/{x}/{y}",
  ])
    expect(hostOf(template)).toBeUndefined();
});
