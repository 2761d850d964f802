import { expect, test } from "vitest";
import { DATABASE_ROUTES } from "../../worker/contract/routes/database.ts";
import { ROUTES } from "../../worker/contract/routes/index.ts";
import { ON_SERVER, startCore } from "./support/core.ts";

test("each entry of the table that is for this host has one handler", () => {
  const otherHost = ON_SERVER ? "device" : "server";
  const described = Object.keys(ROUTES).filter((key) => ROUTES[key].only !== otherHost);
  // The browser host has handlers for these, or else it does not compile.
  const ofHost = ON_SERVER ? [] : Object.keys(DATABASE_ROUTES);
  const handled = [...startCore().app.routes.map((route) => route.key), ...ofHost];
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
