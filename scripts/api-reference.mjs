// Writes the API reference from the table of routes: `npm run api-reference`.
import { writeFileSync } from "node:fs";
import { runnerImport } from "vite";

// Vite loads it, because it imports TypeScript.
const { module } = await runnerImport("./scripts/api-reference/page.mjs");
writeFileSync(module.REFERENCE_PATH, module.renderReference());
