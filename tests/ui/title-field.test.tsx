import { cleanup, fireEvent, render, screen } from "@testing-library/preact";
import { useRef } from "preact/hooks";
import { expect, onTestFinished, test } from "vitest";
import { mergeTitle } from "../../src/notes/drafts/field-drafts.ts";
import { useCommit } from "../../src/ui/use-commit.ts";
import { useSteadyCaret } from "../../src/ui/use-steady-caret.ts";

function Title({ stored, saved, answer }) {
  const ref = useRef(null);
  async function save(title) {
    saved.push(title);
    await answer;
  }
  const { props: input } = useCommit(
    stored,
    save,
    { id: expect.getState().currentTestName, keep() {}, release() {} },
    { merge: mergeTitle },
  );
  useSteadyCaret(ref, input.value);
  return <textarea ref={ref} {...input} />;
}

function openTitle(stored, answer) {
  const saved = [];
  const { rerender } = render(<Title stored={stored} saved={saved} answer={answer} />);
  onTestFinished(cleanup);
  const field = screen.getByRole("textbox");
  field.focus();
  return {
    saved,
    store: (stored) => rerender(<Title stored={stored} saved={saved} />),
    /** `|` is the caret. */
    type(text) {
      fireEvent.input(field, { target: { value: text.replace("|", "") } });
      field.setSelectionRange(text.indexOf("|"), text.indexOf("|"));
    },
    enter: () => fireEvent.keyDown(field, { key: "Enter" }),
    shown: () => `${field.value.slice(0, field.selectionStart)}|${field.value.slice(field.selectionStart)}`,
  };
}

test("a title that changes elsewhere joins the typing, and the caret stays with its words", () => {
  const title = openTitle("Trip to Rome in May");
  title.type("Trip to old| Rome in May");
  title.store("Our Trip to Rome in June");
  expect(title.shown()).toBe("Our Trip to old| Rome in June");
  title.enter();
  expect(title.saved).toEqual(["Our Trip to old Rome in June"]);
});

test("a field's own saves are not merged into it, however late they come back", () => {
  const title = openTitle("R");
  for (const text of ["Ro|", "Rom|"]) {
    title.type(text);
    title.enter();
  }
  title.type("Rome|");
  title.store("Ro");
  title.store("Rom");
  expect(title.shown()).toBe("Rome|");
});

test("a title that is back on screen before its save is done goes on from what was typed", async () => {
  openTitle("C", new Promise(() => {})).type("Cee|");
  cleanup();
  const title = openTitle("C");
  expect(title.shown().replace("|", "")).toBe("Cee");
  title.type("Ceex|");
  title.store("Cee");
  title.enter();
  await expect.poll(() => title.saved).toEqual(["Ceex"]);
});
