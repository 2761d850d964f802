import { readdirSync, readFileSync } from "node:fs";

const FOLDER = "tests/api/releases";

/** The versions whose files `npm run fixtures` has kept. */
export const RELEASES = readdirSync(FOLDER).filter((name) => /^\d/.test(name));

export const fixtureOf = (release, name) => readFileSync(`${FOLDER}/${release}/${name}`);
