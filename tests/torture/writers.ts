import { seededRandom } from "../api/support/random.ts";
import { zipOf } from "../api/support/transfer.ts";
import { fileOf, IMPORTED_NOTES } from "./ledger.ts";

const SHARED_NOTES = 8;
const PAUSE = 60;

/** Each gives the reply to its write. `send` takes a method, a path and a JSON value or bytes. */
const WRITES = {
  async create(send, { word }, { shared }, random) {
    const content = `${word} #tag${Math.floor(random() * 5)}/below [[Shared]]\n\n${"filler ".repeat(random() * 1500)}`;
    const reply = await send("POST", `memos?fileUnder=${shared[0] ?? "root"}`, {
      title: shared[0] ? "" : "Shared",
      content,
    });
    if (reply.status === 200 && shared.length < SHARED_NOTES) shared.push(reply.json.name);
    return reply;
  },
  async append(send, { word }, _ledger, _random, name) {
    const read = await send("GET", name);
    // The other side may not have been sent the note yet.
    if (read.status !== 200) return { status: read.status === 404 ? 409 : read.status };
    return send("PATCH", name, { content: `${read.json.content}\n${word}`, etag: read.json.etag });
  },
  upload: (send, { word }) => send("POST", `attachments:upload?filename=${word}.bin`, Buffer.from(fileOf(word))),
  async import(send, write) {
    const { word } = write;
    const notes = Array.from({ length: IMPORTED_NOTES }, (_, index) => [
      `${word}/${index}.md`,
      `${word} ![](${word}.png)`,
    ]);
    const zip = zipOf({ ...Object.fromEntries(notes), [`${word}/${word}.png`]: fileOf(word) });
    const reply = await send("POST", "imports?filename=notes.zip", zip);
    write.job = reply.json.name;
    return reply;
  },
};

const MIX = {
  device: "create create create append append append append upload upload".split(" "),
  server: ["create", "append", "append", "upload"],
};

/** Three tabs and a client of the server write without a break. Gives a way to stop them. */
export function keepWriting(rig, ledger, seed) {
  let isStopped = false;

  async function loop(writer, index) {
    const random = seededRandom(seed * 10 + index);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const isServer = writer === "server";
    for (let turn = 0; !isStopped; turn++) {
      const [name, isImport] = [pick(ledger.shared), !isServer && (random() < 0.05 || turn === 1)];
      const kind = !name ? "create" : isImport ? "import" : pick(MIX[isServer ? "server" : "device"]);
      const write = ledger.begin(kind, writer);
      const send = isServer ? rig.sendToServer : (...request) => rig.sendFromTab(index, ...request);
      const { status } = await WRITES[kind](send, write, ledger, random, name).catch(() => ({}));
      write.status = status;
      if (status < 500) write.outcome = status === 200 ? "acknowledged" : "refused";
      await new Promise((resolve) => setTimeout(resolve, status ? random() * PAUSE * (isServer ? 10 : 2) : 300));
    }
  }

  const loops = ["tab", "tab", "tab", "server"].map(loop);
  return () => {
    isStopped = true;
    return Promise.all(loops);
  };
}
