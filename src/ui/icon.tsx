import type { ComponentProps } from "preact";

/** The build puts this in the place of each of Lucide's components. See `vite.icons.ts`. */
export const iconOf =
  (path: string) =>
  ({ class: classes = "", ...props }: ComponentProps<"svg">) => (
    // biome-ignore lint/a11y/noSvgWithoutTitle: it is hidden unless it is given a label
    <svg class={`lucide ${classes}`} viewBox="0 0 24 24" aria-hidden={!props["aria-label"]} {...props}>
      <path d={path} />
    </svg>
  );
