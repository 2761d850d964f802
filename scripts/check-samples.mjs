// Imports each export that DIR/expected.json lists into the built server, and compares what arrived with what it says.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readdir, readFile, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, relative, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { zipSync } from "fflate";
import { marked } from "marked";

if (!process.argv[2]) throw new Error("Name a folder: npm run check:samples -- DIR");
const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const samples = JSON.parse(await readFile(join(folder, "expected.json"), "utf8"));

const data = await mkdtemp(join(tmpdir(), "satchel-samples-"));
const server = spawn(process.execPath, ["dist-server/satchel.js", "server", "--data", data, "--port", "0"], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const [origin] = /http:\/\/[\w.:]+/.exec(await once(server.stdout, "data"));
  server.stdout.resume();
  const call = await signUp(origin);
  let failures = 0;
  for (const sample of samples) {
    const problems = await check(call, sample);
    failures += Number(problems.length > 0);
    console.log([`${problems.length > 0 ? "FAIL" : "ok  "} ${sample.path}`, ...problems].join("\n       "));
  }
  console.log(`${samples.length - failures} passed, ${failures} failed`);
  process.exitCode = Number(failures > 0);
} finally {
  server.kill();
  await once(server, "exit");
  await rm(data, { recursive: true });
}

async function signUp(origin) {
  let token = "";
  async function call(method, path, body) {
    const headers = { Authorization: `Bearer ${token}` };
    const sent = body instanceof Uint8Array ? body : body && JSON.stringify(body);
    const response = await fetch(`${origin}/api/v1/${path}`, { method, headers, body: sent });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  }
  const user = { username: "samples", password: crypto.randomUUID() };
  await call("POST", "users", user);
  token = (await call("POST", "auth/signin", { passwordCredentials: user })).accessToken;
  token = (await call("POST", "users/samples/personalAccessTokens", {})).token;
  return call;
}

async function check(call, { path, format, phrases = [], attachments = 0, ...counts }) {
  const finished = async ({ name }) => {
    for (; ; await setTimeout(50)) {
      const job = await call("GET", name);
      if (!/RUNNING|UNDOING/.test(job.state)) return job;
    }
  };
  const job = await finished(
    await call("POST", `imports?filename=${encodeURIComponent(basename(path))}`, await bytesOf(join(folder, path))),
  );
  const [normal, archived, trashed] = await Promise.all(
    ["NORMAL", "ARCHIVED", "DELETED"].map((state) => allNotes(call, state)),
  );
  const kept = [...normal, ...archived];
  const clones = kept.reduce((sum, { placements }) => sum + Math.max(0, placements.length - 1), 0);
  const found = { notes: job.notes, archived: archived.length, trashed: trashed.length, clones };
  const texts = kept.map(({ title, content }) => plain(`${title}\n\n${content}`));
  await call("POST", `${job.name}:undo`);
  await finished(job);
  return [
    job.error,
    job.format !== format && `format: ${job.format}, not ${format}`,
    ...Object.keys(found).map(
      (name) => name in counts && counts[name] !== found[name] && `${name}: ${found[name]}, not ${counts[name]}`,
    ),
    // What Satchel cannot show is kept as a file too.
    job.attachments < attachments && `attachments: ${job.attachments}, fewer than ${attachments}`,
    ...phrases.map((phrase) => !texts.some((text) => text.includes(plain(phrase))) && `missing: ${phrase}`),
  ].filter(Boolean);
}

/** The words as a reader sees them. */
function plain(markdown) {
  return marked
    .parse(markdown)
    .replace(/<[^>]*>/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

async function allNotes(call, state, pageToken = "") {
  const page = await call("GET", `memos?state=${state}&pageSize=1000&pageToken=${pageToken}`);
  return [...page.memos, ...(page.nextPageToken ? await allNotes(call, state, page.nextPageToken) : [])];
}

async function bytesOf(path) {
  if (!(await stat(path)).isDirectory()) return readFile(path);
  const files = {};
  for (const entry of await readdir(path, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    if (entry.isFile()) files[relative(path, file)] = await readFile(file);
  }
  return zipSync(files, { level: 0 });
}
