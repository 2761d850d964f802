import { describe, expect, test } from "vitest";
import { idOf } from "../../../worker/contract/ids.ts";
import { ON_SERVER } from "../support/core.ts";
import { coreWithTree } from "../support/tree.ts";
import { MARKER, markedIn, PASSPHRASE, withVault } from "../support/vault.ts";

const asFilter = (search) => `search(${JSON.stringify(search)})`;
const undo = (tree, job) => tree.post(`fieldChanges/${idOf(job.name)}:undo`);

/** Books hands the field Status down to Dune, Shelf and Emma. */
async function library(more = {}) {
  const tree = await coreWithTree({ Books: "root", Dune: "Books", Shelf: "Books", Emma: "Shelf", ...more });
  const field = await tree.label("Books", "field:Status", "choice: Open, Done", true);
  await tree.label("Dune", "Status", "Open");
  await tree.label("Emma", "status", "Done");
  return {
    ...tree,
    field,
    change: (body) => tree.post(`${field.name}:changeField`, body),
    own: async (title) =>
      (await tree.note(title)).attributes
        .filter(({ inherited }) => !inherited)
        .map(({ key, value }) => `${key}=${value}`),
    /** All that a field's change may touch. */
    async everything() {
      const titles = Object.keys(tree.names).filter((title) => title !== "root");
      const notes = await Promise.all(titles.map(tree.note));
      return [notes.map(({ content, attributes }) => ({ content, attributes })), await tree.get("users/owner/views")];
    },
  };
}

/** Runs `check` after the change, and expects an undo to leave no trace of it. */
async function changeAndUndo(tree, body, check) {
  const before = await tree.everything();
  const job = await tree.change(body);
  expect(job).toMatchObject({ state: "DONE" });
  await check();
  expect(await undo(tree, job)).toMatchObject({ state: "UNDONE" });
  expect(await tree.everything()).toEqual(before);
}

describe("renaming a field", () => {
  test("moves the values of the notes that have it, and no others", async () => {
    const tree = await library({ Task: "root" });
    await tree.label("Task", "Status", "Open");
    await tree.relate("Shelf", "Status", "Task");
    await changeAndUndo(tree, { key: "field:Read state" }, async () => {
      expect(await tree.find("#read-state")).toEqual(["Dune", "Emma"]);
      expect(await tree.find("~read-state")).toEqual(["Shelf"]);
      expect(await tree.find("#status")).toEqual(["Task"]);
    });
  });

  test("by PATCH moves them too, in the trash as well", async () => {
    const tree = await library();
    await tree.remove(tree.names.Shelf);
    expect(await tree.patch(tree.field.name, { key: "field:State" })).toMatchObject({ key: "field:State" });
    await tree.post(`${tree.names.Shelf}:undelete`);
    expect([await tree.own("Dune"), await tree.own("Emma")]).toEqual([["State=Open"], ["State=Done"]]);
  });

  test("of a template moves the values of its notes, and their board follows", async () => {
    const tree = await coreWithTree({ Base: [], Book: [], Board: "root", Dune: "Board" });
    const field = await tree.label("Base", "field:Status", "text");
    await tree.label("Base", "Status", "Open");
    await tree.label("Board", "viewType", "board");
    await tree.relate("Book", "template", "Base");
    await tree.relate("Dune", "template", "Book");
    await tree.label("Dune", "Status", "Done");
    await tree.patch(field.name, { key: "field:State" });
    expect([await tree.find("#state=open"), await tree.find("#state=done")]).toEqual([["Base", "Book"], ["Dune"]]);
    expect(await tree.values("Board")).toContain("groupBy=State");
  });

  test("keeps the values that come from a template or from further up", async () => {
    const tree = await library({ Top: "root", Book: [], Shared: [], Other: "root", Kim: "Books", Lot: "Books" });
    await tree.file("Books", "Top");
    await tree.label("Top", "Status", "Someday", true);
    await tree.label("Book", "Status", "New");
    await tree.relate("Books", "childTemplate", "Book");
    await tree.label("Shared", "Status", "Lent");
    await tree.relate("Kim", "template", "Shared");
    await tree.relate("Other", "template", "Shared");
    await changeAndUndo(tree, { key: "field:State" }, async () => {
      expect(await tree.own("Book")).toEqual(["State=New"]);
      expect(await tree.values("Lot")).toContain("State=Someday");
      expect(await tree.values("Kim")).toContain("State=Lent");
      expect(await tree.values("Other")).toContain("Status=Lent");
      expect(await tree.own("Top")).toEqual(["Status=Someday"]);
    });
  });

  test("leaves a clone its value for the field of its other parent", async () => {
    const tree = await library({ Loans: "root" });
    await tree.label("Loans", "field:Status", "text", true);
    await tree.file("Dune", "Loans");
    await changeAndUndo(tree, { key: "field:State" }, async () => {
      expect(await tree.own("Dune")).toEqual(["Status=Open", "State=Open"]);
    });
  });

  test("is followed by the collections that show its notes", async () => {
    const tree = await library({ Tasks: "root", Task: "Tasks" });
    await tree.add("Found", "in:Books", { type: "SEARCH" });
    await tree.label("Task", "Status", "Open");
    await tree.label("Books", "sortBy", "-#status");
    await tree.label("Shelf", "dateBy", "Status");
    for (const title of ["Tasks", "Found"]) await tree.label(title, "groupBy", "Status");
    await changeAndUndo(tree, { key: "field:State" }, async () => {
      expect(await tree.own("Books")).toContain("sortBy=-#State");
      expect(await Promise.all(["Shelf", "Found", "Tasks"].map(tree.own))).toEqual([
        ["dateBy=State"],
        ["groupBy=State"],
        ["groupBy=Status"],
      ]);
    });
  });

  test.each([
    ["", { key: "field:Read state" }, "#status=Open OR #STATUS>x", "#Read-state=Open OR #Read-state>x"],
    ["label", { key: "field:State" }, "-#status=Open in:Books", "-#status=Open -#State=Open in:Books"],
    ["tag", { key: "field:State" }, "#status", "#status OR #State"],
    ["", { renamedChoices: [{ from: "Open", to: "To read" }] }, "#status=open", '#status="To read"'],
    ["label", { renamedChoices: [{ from: "Open", to: "New" }] }, "#status!=Open", "#status!=Open #status!=New"],
  ])("is followed by searches (another use: %j, change: %j)", async (other, body, before, after) => {
    const tree = await library();
    await tree.add("Task", other === "tag" ? "#status" : "");
    if (other === "label") await tree.label("Task", "Status", "Open");
    await tree.add("Saved", before, { type: "SEARCH" });
    const view = await tree.post("users/owner/views", { title: "View", filter: asFilter(before) });
    const found = await tree.find(before);
    await changeAndUndo(tree, body, async () => {
      expect([(await tree.get(view.name)).filter, (await tree.note("Saved")).content]).toEqual([
        asFilter(after),
        after,
      ]);
      expect(await tree.find(after)).toEqual(found);
    });
  });

  test("is undone with the values that were entered since", async () => {
    const tree = await library();
    const job = await tree.change({ key: "field:State" });
    await tree.post(`${tree.names.Dune}/attributes:set`, { key: "State", values: ["Done"] });
    await tree.label("Shelf", "State", "Open");
    await undo(tree, job);
    expect([await tree.own("Dune"), await tree.own("Shelf")]).toEqual([["Status=Done"], ["Status=Open"]]);
  });

  test("is undone with the views, searches and collections that were set up since", async () => {
    const tree = await library();
    const job = await tree.change({ key: "field:State", renamedChoices: [{ from: "Open", to: "New" }] });
    const view = await tree.post("users/owner/views", { title: "View", filter: asFilter("#state=New") });
    await tree.add("Saved", "#state=Done", { type: "SEARCH" });
    await tree.label("Shelf", "groupBy", "State");
    await undo(tree, job);
    expect((await tree.get(view.name)).filter).toBe(asFilter("#Status=Open"));
    expect([(await tree.note("Saved")).content, await tree.own("Shelf")]).toEqual(["#Status=Done", ["groupBy=Status"]]);
  });

  test("is undone without touching a search that had the new name before", async () => {
    const tree = await library();
    await tree.add("Saved", "#state=Done", { type: "SEARCH" });
    await changeAndUndo(tree, { key: "field:State" }, async () => {
      expect(await tree.find("#state=Done")).toEqual(["Emma"]);
    });
  });

  test("to a key that some notes have is undone without taking theirs", async () => {
    const tree = await library();
    await tree.label("Shelf", "State", "Dusty");
    await changeAndUndo(tree, { key: "field:State" }, async () => {
      expect(await tree.find("#state")).toEqual(["Dune", "Emma", "Shelf"]);
    });
  });

  test.each([
    ["field:readOnly", /name of a setting/],
    ["field:Year", /already/],
    ["field:a=b", /cannot spell/],
    ["Status", /A field is a label/],
  ])("to %s is refused, and changes nothing", async (key, message) => {
    const tree = await library();
    await tree.label("Books", "field:Year", "number", true);
    await tree.add("Saved", "#status=Open", { type: "SEARCH" });
    const before = await tree.everything();
    await expect(tree.change({ key })).rejects.toThrow(message);
    expect(await tree.everything()).toEqual(before);
  });

  test("changes many notes in several commits", async () => {
    const tree = await library();
    for (let count = 0; count < 60; count++) {
      const { name } = await tree.post(`memos?fileUnder=${tree.names.Books}`, {});
      await tree.post(`${name}/attributes`, { key: "Status", value: "Open" });
    }
    const sizes = [];
    tree.app.subscribe(({ changes }) => sizes.push(changes.length));
    await tree.change({ key: "field:State" });
    expect(await tree.find("#state=open")).toHaveLength(61);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(25);
  });
});

test("renaming a choice changes the notes that have it", async () => {
  const tree = await library({ Task: "root" });
  await tree.label("Task", "Status", "Open");
  const body = { value: "choice: To read, Done", renamedChoices: [{ from: "Open", to: "To read" }] };
  await changeAndUndo(tree, body, async () => {
    expect(await Promise.all(["Dune", "Emma", "Task"].map(tree.own))).toEqual([
      ["Status=To read"],
      ["status=Done"],
      ["Status=Open"],
    ]);
  });
});

describe.skipIf(ON_SERVER)("with protected notes", () => {
  async function unlockedLibrary() {
    const tree = withVault(await library());
    await tree.post("vault:setup", { passphrase: PASSPHRASE });
    return tree;
  }

  test("their values follow and follow back, and are never stored in the clear", async () => {
    const tree = await unlockedLibrary();
    await tree.protect({ name: tree.names.Shelf });
    await tree.label("Shelf", "Status", MARKER);
    await tree.lock();
    expect(await tree.reason("POST", `${tree.field.name}:changeField`, { key: "field:State" })).toBe("VAULT_LOCKED");
    await tree.unlock();
    await changeAndUndo(tree, { key: "field:State" }, async () => {
      expect(await tree.own("Shelf")).toEqual([`State=${MARKER}`]);
      expect(await markedIn(tree)).toEqual([]);
    });
  });

  test("the new name of a field in one is never stored in the clear", async () => {
    const tree = await unlockedLibrary();
    await tree.post("users/owner/views", { title: "View", filter: asFilter("#status") });
    for (const title of ["Books", "Dune", "Shelf", "Emma"]) await tree.protect({ name: tree.names[title] });
    await changeAndUndo(tree, { key: `field:${MARKER}` }, async () => {
      expect(await tree.own("Emma")).toEqual([`${MARKER}=Done`]);
      expect(await markedIn(tree)).toEqual([]);
    });
  });
});
