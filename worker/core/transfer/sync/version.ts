import type { Version } from "../../kernel/entities/record.ts";

const counterOf = (version: Version, writer: string) => (Object.hasOwn(version, writer) ? version[writer] : 0) ?? 0;

/** Whether `later` has every change that `earlier` has. */
export const covers = (later: Version, earlier: Version) =>
  Object.entries(earlier).every(([writer, counter]) => counterOf(later, writer) >= counter);

/** Whether the server's version has taken in the one that this device sent. */
export const isRepeat = (onServer: Version, sent: Version, device: string) =>
  covers(onServer, sent) && onServer[device] === sent[device];

/** The greater number under each name. It serves for stamps too. */
export const joined = (one: Version, other: Version): Version =>
  Object.fromEntries(
    Object.keys({ ...one, ...other }).map((name) => [name, Math.max(counterOf(one, name), counterOf(other, name))]),
  );

/** A time and not a count, so that a copy of a database that is put back cannot use a counter twice. */
export const raised = (version: Version, writer: string, now: number): Version => ({
  ...version,
  [writer]: Math.max(counterOf(version, writer) + 1, Math.floor(now)),
});
