import { call } from "./client.ts";

export const suggestTargets = async (q: string) => (await call("GET links:suggest", { query: { q } })).notes;

/** For each target its note's name, or `""`. `creator` is the user in whose note the links stand, if that is another. */
export const resolveTargets = async (targets: string[], creator?: string) =>
  (await call("POST links:resolve", { body: { targets, creator } })).names;
