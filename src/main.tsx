import "./ui/tokens.css";
import "./ui/base.css";
import "./ui/print.css";
import { render } from "preact";
import { pause } from "../worker/contract/pause.ts";
import { firstNotes } from "./api/first-screen.ts";
import { recall } from "./api/shelf.ts";
import { App } from "./app/App.tsx";
import { boot } from "./boot/boot.ts";
import { isTooOld } from "./boot/missing-feature.ts";
import { startLanguage } from "./locales/start-language.ts";
import { flushDrafts } from "./notes/drafts/drafts.ts";
import { holdLazyCode } from "./ui/lazy.tsx";
import { explainMissingCode } from "./ui/missing-code.ts";

/** How long a start waits for its catalog. One that comes later still takes the place of English. */
const CATALOG_TIMEOUT = 3000;

explainMissingCode();
holdLazyCode(firstNotes);

if (!isTooOld()) start();

async function start(): Promise<void> {
  const translated = startLanguage(recall("language"));
  await boot(flushDrafts);
  await Promise.race([translated, pause(CATALOG_TIMEOUT)]);
  const root = document.getElementById("app") as HTMLElement;
  root.replaceChildren();
  render(<App />, root);
}
