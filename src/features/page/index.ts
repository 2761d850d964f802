import { h } from "preact";
import { firstScreen } from "../../api/first-screen.ts";
import { pageBodies, pageParts } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens } from "../../ui/registries.ts";

export const NotePage = lazy(async () => {
  const [loaded] = await Promise.all([import("./NotePage.tsx"), pageParts.load(), pageBodies.load()]);
  return loaded.NotePage;
}, firstScreen);

screens.add({ path: /^\/(memos\/[\w-]+)$/, isPublic: true, Screen: ({ match }) => h(NotePage, { name: match }) });
