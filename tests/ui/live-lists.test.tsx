import { signal } from "@preact/signals";
import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { queryClient } from "../../src/api/cache.ts";
import { refreshEverything } from "../../src/api/live.ts";
import { notesByName, useNoteList } from "../../src/api/note-lists.ts";
import { useNote } from "../../src/api/notes.ts";
import { useTags } from "../../src/api/summaries.ts";
import { renderWithCore } from "./support/backend.ts";

function List({ q = "" }) {
  const list = useNoteList({ q, state: "NORMAL", orderBy: "pinned" });
  return (
    <button type="button" onClick={() => list.fetchNextPage()}>
      {[...notesByName(list.data).values()].map((note) => note.content).join()}
    </button>
  );
}

const shown = () => screen.getByRole("button").textContent;

test("a list follows changes, wherever they put a note", async () => {
  const core = renderWithCore(<List />);
  for (const id of ["a", "b", "c"]) await core.post(`memos?memoId=${id}`, { content: id });
  await expect.poll(shown).toBe("c,b,a");
  await core.patch("memos/a", { pinned: true });
  await core.patch("memos/c", { createTime: "2001-01-01T00:00:00Z" });
  await expect.poll(shown).toBe("a,b,c");
  await core.remove("memos/b");
  await expect.poll(shown).toBe("a,c");
});

test("a search gains and loses notes as they are edited", async () => {
  const core = renderWithCore(<List q="tea" />);
  const [tea, milk] = [await core.create("tea"), await core.create("milk")];
  await expect.poll(shown).toBe("tea");
  await core.patch(tea.name, { content: "coffee" });
  await core.patch(milk.name, { content: "milk tea" });
  await expect.poll(shown).toBe("milk tea");
});

test("a list that is out of sight during a flood is read again, also after one more change", async () => {
  const isShown = signal(true);
  const Screen = () => (isShown.value ? <List /> : <p>Elsewhere</p>);
  const core = renderWithCore(<Screen />);
  await core.create("a");
  await expect.poll(shown).toBe("a");
  isShown.value = false;
  await screen.findByText("Elsewhere");
  const list = () => queryClient.getQueryCache().getAll()[0]?.state;
  await core.create("b");
  await expect.poll(() => notesByName(list().data).size).toBe(2);
  core.sql.run("UPDATE note_bodies SET content = upper(content)");
  refreshEverything();
  await expect.poll(() => list().isInvalidated).toBe(true);
  const before = list();
  await core.create("c");
  await expect.poll(list).not.toBe(before);
  isShown.value = true;
  await expect.poll(shown).toBe("c,B,A");
});

test("after a flood of changes, paging still reaches every note once", async () => {
  const core = renderWithCore(<List />);
  for (let index = 0; index < 130; index++) await core.create(String(index));
  const all = (await core.contents("memos?pageSize=1000")).join();
  await expect.poll(() => fireEvent.click(screen.getByRole("button")) && shown(), { timeout: 20_000 }).toBe(all);
});

test("the counts catch up with floods that follow one another", async () => {
  const Count = () => <button type="button">{useTags().data?.reduce((sum, tag) => sum + tag.noteCount, 0)}</button>;
  const core = renderWithCore(<Count />);
  await expect.poll(shown).toBe("0");
  for (const total of ["150", "300", "450"]) {
    core.fill(Array(150).fill("#many"));
    await expect.poll(shown).toBe(total);
  }
});

test("a note that changed out of sight is not shown as it was", async () => {
  const isShown = signal(false);
  const titles = [];
  function Title() {
    const { data } = useNote("memos/plan");
    if (data) titles.push(data.title);
    return <p>{data?.title}</p>;
  }
  const Screen = () => (isShown.value ? <Title /> : <List />);
  const core = renderWithCore(<Screen />);
  await core.post("memos?memoId=plan", { title: "Draft", content: "first" });
  await expect.poll(shown).toBe("first");
  isShown.value = true;
  await screen.findByText("Draft");
  isShown.value = false;
  await screen.findByRole("button");
  await core.patch("memos/plan", { title: "Final", content: "second" });
  await expect.poll(shown).toBe("second");
  titles.length = 0;
  isShown.value = true;
  await screen.findByText("Final");
  expect(titles).not.toContain("Draft");
});
