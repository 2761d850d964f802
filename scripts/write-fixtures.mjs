// Keeps what this release stores, for every later release to open. Vite runs the writer, because Node 20 reads no TypeScript.
import { runnerImport } from "vite";

await runnerImport("./tests/api/releases/write.ts");
