import { allPages, startCore } from "./core.ts";

/** A core with notes by title. `{ A: "root", B: ["A", "root"], C: [] }` files each under its parents, in order. */
export async function coreWithTree(parents = {}) {
  const core = startCore();
  const names = { root: "root" };
  const titleOf = (name) => Object.keys(names).find((title) => names[title] === name);
  const tree = {
    ...core,
    names,
    titleOf,
    async add(title, content = "", more = {}) {
      names[title] = (await core.create({ title, content, ...more })).name;
      return names[title];
    },
    note: (title) => core.get(names[title]),
    file: (title, parent, more) => core.post(`${names[title]}/placements`, { parent: names[parent], ...more }),
    label: (title, key, value = "", inheritable = false) =>
      core.post(`${names[title]}/attributes`, { type: "LABEL", key, value, inheritable }),
    relate: (title, key, target) =>
      core.post(`${names[title]}/attributes`, { type: "RELATION", key, value: names[target] }),
    titles: async (path) => (await allPages(core, path)).map(({ title }) => title),
    children: (title, query = "") =>
      tree.titles(`${title === "root" ? "memos/root" : names[title]}/children?pageSize=2&${query}`),
    find: async (q) => (await tree.titles(`search?q=${encodeURIComponent(q)}`)).sort(),
    values: async (title) =>
      (await tree.note(title)).attributes.map(({ key, value }) => `${key}=${titleOf(value) ?? value}`),
  };
  for (const [title, above] of Object.entries(parents)) {
    await tree.add(title);
    for (const parent of [above].flat()) await tree.file(title, parent);
  }
  return tree;
}

/** The tree as indented titles. */
export async function outline(core, name = "memos/root", indent = "") {
  const lines = [];
  for (const child of await allPages(core, `${name}/children?`)) {
    lines.push(indent + child.title, ...(await outline(core, child.name, `${indent} `)));
  }
  return lines;
}
