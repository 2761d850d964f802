/** Of every account that a test makes on a server. */
export const PASSWORD = "open sesame";

/** `reach` is a `fetch` whose paths begin at `/api/v1/`. */
export function clientOf(reach, token) {
  const fetch = (path, init) =>
    reach(path, { ...init, headers: { ...(token && { Authorization: `Bearer ${token}` }), ...init?.headers } });

  async function send(method, path, body, headers) {
    const isRaw = typeof body === "string" || body instanceof Uint8Array || body instanceof Blob;
    const response = await fetch(`./${path}`, { method, headers, body: isRaw ? body : JSON.stringify(body) });
    return { status: response.status, json: await response.json() };
  }

  const succeed = (method) => async (path, body, headers) => {
    const { status, json } = await send(method, path, body, headers);
    if (status !== 200) throw new Error(`${method} ${path} gave ${status}: ${json.message}`);
    return json;
  };
  const [get, post, patch, remove] = ["GET", "POST", "PATCH", "DELETE"].map(succeed);
  const contents = async (path) => (await get(path)).memos.map((note) => note.content);

  return {
    token,
    fetch,
    send,
    get,
    post,
    patch,
    remove,
    contents,
    status: async (...request) => (await send(...request)).status,
    create: (note) => post("memos", typeof note === "string" ? { content: note } : note),
    search: (q, extra = "") => contents(`search?pageSize=1000&q=${encodeURIComponent(q)}${extra}`),
    filter: (filter) => contents(`memos?filter=${encodeURIComponent(filter)}`),
    upload: (filename, content = filename, extra = {}) =>
      post("attachments", { filename, content: Buffer.from(content).toString("base64"), ...extra }),
    tagCounts: async () => Object.fromEntries((await get("tags")).tags.map(({ tag, noteCount }) => [tag, noteCount])),
  };
}
