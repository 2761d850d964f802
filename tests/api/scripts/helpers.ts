export const code = (content, language = "javascript") => ({ type: "CODE", language, content });

export async function addScript(client, content, ...triggers) {
  const script = await client.create({ title: "Script", ...code(content) });
  for (const value of triggers) await client.post(`${script.name}/attributes`, { key: "run", value });
  return script;
}

export const run = async (client, content, params) =>
  client.post(`${(await addScript(client, content)).name}:run`, { params });

export const resultOf = async (...script) => (await run(...script)).result;

export const failureOf = async (client, content, params) =>
  (await client.send("POST", `${(await addScript(client, content)).name}:run`, { params })).json.message;

export const isEnabled = async (client, { name }) => (await client.get(`${name}/script`)).enabled;
export const runDue = async (client) => (await client.post("scripts:runDue?timeZone=UTC")).runs;
