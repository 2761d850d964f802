import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { Dialog, FormDialog } from "../../src/ui/Dialog.tsx";
import { openDialog } from "../../src/ui/dialogs.ts";
import { pause } from "../../worker/contract/pause.ts";
import { openApp, press, submit } from "./support/app.tsx";

async function submitSlowly(props) {
  await openApp();
  const work = { count: 0 };
  const onSubmit = () => new Promise((resolve, reject) => Object.assign(work, { resolve, reject }).count++);
  openDialog(<FormDialog title="Slow" action="Go" onSubmit={onSubmit} {...props} />);
  await submit("Slow");
  await screen.findByRole("progressbar");
  return work;
}

test("dangerous work runs once, and nothing pretends to call it off", async () => {
  const work = await submitSlowly({ danger: true });
  await submit("Slow");
  fireEvent(screen.getByRole("dialog"), new Event("cancel"));
  fireEvent.pointerDown(screen.getByRole("dialog"));
  expect(["Cancel", "Close"].map((name) => screen.getByRole("button", { name }).disabled)).toEqual([true, true]);
  expect(work.count).toBe(1);
  work.resolve();
  await expect.poll(() => screen.queryByRole("dialog")).toBeNull();
});

test("a failure is told even if its form has been closed", async () => {
  const work = await submitSlowly();
  await press("Close");
  work.reject(new Error("It went wrong."));
  expect(await screen.findByText("It went wrong.")).toBeTruthy();
});

test("work that ends after its form was closed leaves the next dialog open", async () => {
  const work = await submitSlowly();
  openDialog(<Dialog title="Next" />);
  await screen.findByRole("dialog", { name: "Next" });
  work.resolve();
  await pause(20);
  expect(screen.queryByRole("dialog", { name: "Next" })).toBeTruthy();
});
