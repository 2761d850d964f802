import { api, expect } from "./fixtures.ts";

/** Makes notes by title, each `[parent, fields, labels]` or just a parent's title, and gives their names. */
export async function plant(page, notes) {
  const names = { root: "root" };
  for (const [title, described] of Object.entries(notes)) {
    const [parent, fields, labels = {}] = [described].flat();
    const { name } = await api(page, "POST", `memos?fileUnder=${names[parent] ?? ""}`, { title, ...fields });
    for (const [key, value] of Object.entries(labels)) {
      await api(page, "POST", `${name}/attributes`, {
        key: key.replace(/^\^/, ""),
        value,
        inheritable: key.startsWith("^"),
      });
    }
    names[title] = name;
  }
  return names;
}

export const goTo = (page, path) => page.evaluate((path) => location.assign(`#/${path}`), path);
export const showTree = (page) =>
  page.getByRole("complementary").getByRole("button", { name: "Tree", exact: true }).click();

export const row = (page, title) => page.getByRole("treeitem", { name: new RegExp(`^${title}(,|$)`) });

/** The rows that show, indented by their level. */
export const expectRows = (page, rows) =>
  expect
    .poll(() =>
      page
        .getByRole("treeitem")
        .evaluateAll((rows) => rows.map((row) => " ".repeat(row.ariaLevel - 1) + row.ariaLabel.split(",")[0])),
    )
    .toEqual(rows);

export async function fromMenu(within, menu, action) {
  await within.getByRole("button", { name: menu, exact: true }).first().click();
  await (within.page?.() ?? within).getByRole("menuitem", { name: action, exact: true }).click();
}

export async function fromRow(row, action) {
  await row.hover();
  await row.getByRole("button").click();
  await row.page().getByRole("menuitem", { name: action, exact: true }).click();
}

export const expectValues = (page, name, values) =>
  expect
    .poll(async () =>
      Object.fromEntries((await api(page, "GET", name)).attributes.map(({ key, value }) => [key, value])),
    )
    .toMatchObject(values);
