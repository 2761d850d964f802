import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { api } from "./fixtures.ts";

export async function addCode(page, title, language, content, labels = {}) {
  const note = await api(page, "POST", "memos?fileUnder=root", { title, type: "CODE", language, content });
  for (const [key, value] of Object.entries(labels)) await api(page, "POST", `${note.name}/attributes`, { key, value });
  return note;
}

export const show = (page, { name }) => page.evaluate((name) => (location.hash = `#/${name}`), name);

export const widget = (page, title) => page.frameLocator(`iframe[title="${title}"]`).frameLocator("iframe");

export async function addExample(page, title) {
  await page.evaluate(() => (location.hash = "#/settings"));
  await page.getByRole("link", { name: /^Scripts / }).click();
  await page.getByRole("button", { name: `Add “${title}”` }).click();
  await page.waitForURL(/#\/memos\//);
}

/** Two ports on loopback that note every connection and datagram, also those that carry no request. */
export async function startListener() {
  const heard = [];
  const tcp = createServer((socket) => {
    heard.push("tcp");
    socket.destroy();
  }).listen(0, "127.0.0.1");
  const udp = createSocket("udp4", () => heard.push("udp")).bind(0, "127.0.0.1");
  await Promise.all([once(tcp, "listening"), once(udp, "listening")]);
  return {
    heard,
    address: `127.0.0.1:${tcp.address().port}`,
    udpAddress: `127.0.0.1:${udp.address().port}`,
    stop: () => [tcp.close(), udp.close()],
  };
}
