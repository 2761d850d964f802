import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { tabIntoScreen } from "../../src/features/commands/tab-into-screen.ts";
import { navigate } from "../../src/ui/router.ts";
import { openApp } from "./support/app.tsx";

/** The element from which the browser would move on. */
function tabFrom(target, shiftKey = false) {
  target.focus();
  tabIntoScreen({ key: "Tab", shiftKey, target });
  return document.activeElement;
}

test("the first Tab on a new screen goes from the sidebar into the page, unless it goes back or follows a click", async () => {
  await openApp();
  const link = screen.getByRole("link", { name: "Archive" });
  navigate("#/archive");
  await screen.findByText("The archive is empty");
  expect(tabFrom(link)).toBe(screen.getByRole("main"));
  expect(tabFrom(link)).toBe(link);

  navigate("#/");
  expect(tabFrom(link, true)).toBe(link);
  navigate("#/archive");
  fireEvent.pointerDown(link);
  expect(tabFrom(link)).toBe(link);
});
