import { render, screen } from "@testing-library/preact";
import { expect, test, vi } from "vitest";
import { Button } from "../../src/ui/Button.tsx";
import { choose, openApp, press, submit } from "./support/app.tsx";
import { PASSPHRASE } from "./support/vault.ts";

const focusIsInPage = () => !!document.activeElement.closest("main");

test("the focus stays in the page when a dialog's opener is gone", async () => {
  await openApp(async () => "settings/protected");
  (await screen.findByRole("button", { name: "Set up" })).focus();
  await press("Set up");
  await submit("Set up protected notes", { Passphrase: PASSPHRASE, "The same again": PASSPHRASE });
  (await screen.findByRole("button", { name: "I have kept it" })).focus();
  await screen.findByText("Lock now");
  await press("I have kept it");
  await expect.poll(focusIsInPage).toBe(true);
});

test("the focus stays in the page when the last note is deleted", async () => {
  await openApp(async (core) => {
    await core.patch((await core.create("only")).name, { state: "ARCHIVED" });
    return "archive";
  });
  await choose("Delete");
  await screen.findByText("The archive is empty");
  await expect.poll(focusIsInPage).toBe(true);
});

test("a button that is at work keeps the focus, and takes no second press", () => {
  const onClick = vi.fn();
  const { rerender } = render(<Button onClick={onClick}>Export</Button>);
  const button = screen.getByRole("button", { name: "Export" });
  button.click();
  rerender(
    <Button busy onClick={onClick}>
      Export
    </Button>,
  );
  button.click();
  expect([onClick.mock.calls.length, button.disabled, button.getAttribute("aria-disabled")]).toEqual([
    1,
    false,
    "true",
  ]);
});
