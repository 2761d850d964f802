import { expect, test } from "vitest";
import { ROUTES } from "../../worker/contract/routes/index.ts";
import { ON_SERVER, startCore } from "./support/core.ts";

test("each entry of the table that is for this host has one handler", () => {
  const otherHost = ON_SERVER ? "device" : "server";
  const described = Object.keys(ROUTES).filter((key) => ROUTES[key].only !== otherHost);
  const handled = startCore().app.routes.map((route) => route.key);
  expect(handled.toSorted()).toEqual(described.toSorted());
});

test("the table has every file's entries, and no route is described twice", () => {
  const files = import.meta.glob("../../worker/contract/routes/*.ts", { eager: true });
  const described = Object.values(files)
    .flatMap(Object.entries)
    .filter(([name]) => name.endsWith("_ROUTES"))
    .flatMap(([, table]) => Object.keys(table));
  expect(described.toSorted()).toEqual(Object.keys(ROUTES).toSorted());
});
