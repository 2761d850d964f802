import "./ui/tokens.css";
import "./ui/base.css";
import "./ui/print.css";
import { render } from "preact";
import { boot } from "./boot/boot.ts";
import { flushDrafts } from "./features/editor/drafts.ts";
import { App } from "./features/shell/App.tsx";

boot(flushDrafts).then(() => {
  const root = document.getElementById("app") as HTMLElement;
  root.replaceChildren();
  render(<App />, root);
});
