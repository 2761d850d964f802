import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bcrypt } from "hash-wasm";
import { expect, onTestFinished, test } from "vitest";
import { databaseOf, newest, TOKEN } from "../api/apps/memos-databases.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { run, spawnServer } from "./support/command.ts";

test("a Memos instance moves in with its users, whose passwords and tokens keep working", async () => {
  const [old, data] = [temporaryFolder(), temporaryFolder()];
  const file = join(old, "memos_prod.db");
  writeFileSync(
    file,
    databaseOf(newest(await bcrypt({ password: "from memos", salt: new Uint8Array(16), costFactor: 4 }))),
  );
  mkdirSync(join(old, "assets"));
  writeFileSync(join(old, "assets", "1_b.txt"), "on the disk");
  const moveIn = (path = file) => run(["import", "--data", data, path]);
  expect(await moveIn()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/ann: .* 2, files: 2\n.*Bo-b: .* 2, files: 0\n {2}Was "Bö_b"/s),
  });
  expect((await moveIn()).stdout).toMatch(/ann: .* 0, files: 0\n.*here already/);
  expect(await moveIn(join(old, "assets", "1_b.txt"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not a database of Memos"),
  });

  const server = await spawnServer(["--data", data]);
  onTestFinished(() => server.stop());
  const ann = await server.signIn("ann", "from memos");
  expect((await server.withToken(TOKEN).get("auth/me")).user).toMatchObject({
    username: "ann",
    role: "ADMIN",
    displayName: "Ann",
  });
  expect(await ann.contents("memos")).toEqual(["plan", "trip #travel"]);
  expect((await ann.get("memos/trip/comments")).memos).toMatchObject([{ name: "memos/reply", creator: "users/Bo-b" }]);
  expect((await ann.get("memos/trip")).reactions).toMatchObject([{ creator: "users/Bo-b", reactionType: "🎉" }]);
  expect(await (await ann.fetch("/file/attachments/local")).text()).toBe("on the disk");
  expect(await moveIn()).toMatchObject({ status: 1, stderr: expect.stringContaining("in use") });
});
