import { z } from "zod";

/** What a web page says of itself. */
export const LinkPreview = z.object({ url: z.string(), title: z.string(), description: z.string(), image: z.string() });
export type LinkPreview = z.infer<typeof LinkPreview>;
