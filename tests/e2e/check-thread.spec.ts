import { coreWith } from "../api/support/core.ts";
import { pageWith, withPageZeroed } from "../api/support/damage.ts";
import { api, expect, test } from "./support/fixtures.ts";
import { plantDatabase } from "./support/pool.ts";

test("a large database is checked by a second worker, and its damage is found", async ({ page, host }) => {
  const core = await coreWith("precious");
  core.sql.run(
    "INSERT INTO instance_settings VALUES ('long', hex(zeroblob(2200000)) || 'Middle' || hex(zeroblob(2200000)))",
  );
  const bytes = core.database.bytes();
  await plantDatabase(page, host, withPageZeroed(bytes, pageWith(bytes, "Middle")));
  await page.goto(host.url);
  await expect(page.getByText("precious")).toBeVisible();

  // A table that fails there is checked again by the first worker, so only the answers show that the second one works.
  const owner = page.workers().find((worker) => worker.url().includes("main"));
  await owner.evaluate(() => {
    self.verdicts = [];
    self.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        if (options.name === "checker")
          this.addEventListener("message", ({ data }) => self.verdicts.push(!!data.value?.passed));
      }
    };
  });
  const { problems } = await api(page, "POST", "storage:check");
  expect(problems).toEqual([expect.stringContaining("instance_settings is damaged")]);
  const verdicts = await owner.evaluate(() => self.verdicts);
  expect(verdicts.length).toBeGreaterThan(40);
  expect(verdicts.filter((hasPassed) => !hasPassed)).toHaveLength(1);
});
