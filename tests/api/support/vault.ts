import { startCore } from "./core.ts";

export const PASSPHRASE = "correct horse battery";

/** A device whose vault is set up and unlocked. */
export async function unlockedCore(options) {
  const core = startCore(options);
  return withVault(core, await core.post("vault:setup", { passphrase: PASSPHRASE }));
}

export const withVault = (client, more) =>
  Object.assign(client, more, {
    lock: () => client.post("vault:lock"),
    unlock: (passphrase = PASSPHRASE) => client.post("vault:unlock", { passphrase }),
    protect: (note) => client.patch(note.name, { protected: true }),
    secret: (note) => client.create({ ...(typeof note === "string" ? { content: note } : note), protected: true }),
    /** Why a request fails. */
    async reason(...request) {
      const { status, json } = await client.send(...request);
      return status === 200 ? "it did not fail" : (json.details[0]?.reason ?? json.message);
    },
  });

/** The search index holds no word whole, but each four of its letters. No four of these can occur by chance in base64. */
export const MARKER = "ψζξψζζ";
const TRACES = ["ψζ", "ζξ", "ξψ", "ζζ"]
  .flatMap((pair) => [pair, encodeURIComponent(pair)])
  .map((text) => Buffer.from(text));

export const hasMarker = (bytes) => TRACES.some((trace) => Buffer.from(bytes).includes(trace));

/** Where a replica stores the marker: in the bytes of its database, or in the names of its files. */
export async function markedIn({ database, platform, files = platform.files }) {
  const places = hasMarker(database.bytes()) ? ["database"] : [];
  for (const [name, blob] of files.stored) if (hasMarker(await blob.arrayBuffer())) places.push(name);
  return places;
}

/** A note with the marker in every part, and a child that has it too. */
export async function markedNote(client, pass, extra = {}) {
  const file = await client.upload(`${MARKER}.txt`, `bytes of ${MARKER}`, { protected: extra.protected });
  const note = await client.post("memos?fileUnder=root", {
    title: `Title ${MARKER}`,
    content: `First ${MARKER}\n${"filler ".repeat(2000)}${MARKER}`,
    attachments: [file],
    frontMatter: `mood: ${MARKER}`,
    location: { placeholder: MARKER },
    ...extra,
  });
  pass(400);
  await client.patch(note.name, {
    content: `# ${MARKER}\n\nSecond #${MARKER} [[Other ${MARKER}]] ![](/file/${file.name}/${MARKER}.txt)`,
  });
  await client.post(`${note.name}/attributes`, { key: `key${MARKER}`, value: MARKER });
  const child = await client.post(`memos?fileUnder=${note.name}`, { title: `Child ${MARKER}`, content: MARKER });
  const comment = await client.post(`${note.name}/comments`, { content: `Comment ${MARKER}` });
  return { note: await client.get(note.name), child, file, comment };
}

/** All that can be read of such a note, less what tells whether it is protected. */
export async function contentsOf(client, { note, child, file, comment }) {
  const read = async ({ name }) =>
    JSON.stringify(await client.get(name), (key, value) =>
      /^(protected|etag|creator)$/.test(key) ? undefined : value,
    );
  return {
    notes: [JSON.parse(await read(note)), JSON.parse(await read(child)), JSON.parse(await read(comment))],
    history: (await client.get(`${note.name}/revisions`)).revisions,
    bytes: await (await client.fetch(`/file/${file.name}`)).text(),
    tags: await client.tagCounts(),
  };
}
