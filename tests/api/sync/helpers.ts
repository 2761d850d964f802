import { expect, onTestFinished } from "vitest";
import { createWorld, syncAll } from "../support/sync.ts";

export function startWorld() {
  const world = createWorld();
  onTestFinished(() => {
    world.close();
    expect(world.reported).toEqual([]);
  });
  return world;
}

/** Two devices of one account, which both have these notes. */
export async function pairWith(...notes) {
  const world = startWorld();
  const server = world.account("ana");
  const names = [];
  for (const note of notes) names.push((await server.create(note)).name);
  const [laptop, phone] = [await world.linkedDevice(), await world.linkedDevice()];
  return {
    world,
    server,
    laptop,
    phone,
    names,
    name: names[0],
    /** Syncs both, in this order, and gives what all three then say. */
    async agreed(read, order = [laptop, phone]) {
      await syncAll(...order);
      const answer = await read(server);
      for (const device of order) expect(await read(device)).toEqual(answer);
      return answer;
    },
  };
}

export const noteAt = (name) => async (client) => {
  const { etag, ...note } = await client.get(name);
  return note;
};

export const textAt = (name) => async (client) => (await client.get(name)).content;

/** Lets `interfere` stand in for each request whose address has this part, and gives those requests. */
export function intercept(world, part, interfere = (_request, deliver) => deliver()) {
  const seen = [];
  world.carry = (request) => {
    const deliver = (sent = request) => world.server.app.fetch(sent);
    if (!request.url.includes(part)) return deliver();
    seen.push(request);
    return interfere(request, deliver, seen.length);
  };
  return seen;
}

export const lost = () => Promise.reject(new TypeError("Failed to fetch"));
