import { Agent, request } from "node:http";

const CONNECTIONS = 32;

/** Keeps every connection busy for `seconds`. `next` gives each request; `isRight` judges its body. */
export async function load(origin, seconds, next, isRight) {
  const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });
  const times = [];
  let errors = 0;
  const start = performance.now();
  async function connection() {
    while (performance.now() - start < seconds * 1000) {
      const sent = performance.now();
      const reply = await send(origin, agent, next()).catch(() => undefined);
      times.push(performance.now() - sent);
      if (reply?.status !== 200 || !isRight(reply.body)) errors++;
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  const rate = times.length / ((performance.now() - start) / 1000);
  agent.destroy();
  times.sort((a, b) => a - b);
  return { rate, errors, median: times[times.length >> 1], p99: times[Math.floor(times.length * 0.99)] };
}

export function send(origin, agent, { path, method = "GET", token, body }) {
  const headers = { Authorization: `Bearer ${token}`, ...(body && { "Content-Type": "application/json" }) };
  return new Promise((resolve, reject) => {
    request(`${origin}/api/v1/${path}`, { agent, method, headers }, (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk)).on("error", reject);
      response.on("end", () => resolve({ status: response.statusCode, body: Buffer.concat(chunks) }));
    })
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}
