import type { Plugin } from "vite";

/** Vite would join a second script of the page to the first, so this one is a chunk that the page is given afterwards. */
export const headStart: Plugin = {
  name: "head-start",
  apply: "build",
  transformIndexHtml: {
    order: "post",
    handler(html, { bundle = {} }) {
      const file = Object.values(bundle).find((file) => file.type === "chunk" && file.name === "head-start");
      if (!file) throw new Error("The build has no head-start chunk.");
      return html.replace(
        '<script type="module"',
        `<script type="module" async crossorigin src="./${file.fileName}"></script>\n    $&`,
      );
    },
  },
};
