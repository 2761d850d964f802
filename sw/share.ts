import { createStore, set } from "idb-keyval";
import { SHARED_STORE, type SharedItem } from "../worker/contract/channel.ts";
import { messageOf } from "../worker/contract/errors.ts";

/** Any site can post here, so it only leaves material for a draft, and opens the app. */
export async function receiveShare(request: Request, home: string): Promise<Response> {
  try {
    const form = await request.formData();
    const parts = ["title", "text", "url"].map((field) => form.get(field)).filter((part) => typeof part === "string");
    // Apps often repeat the title or the address inside the text.
    const distinct = [...new Set(parts)].filter(
      (part, _, all) => part && !all.some((other) => other !== part && other.includes(part)),
    );
    const files = form.getAll("files").filter((file): file is File => file instanceof File && file.size > 0);
    const item: SharedItem = { text: distinct.join("\n").replaceAll("\r\n", "\n"), files };
    await set(`${Date.now()} ${crypto.randomUUID()}`, item, createStore(...SHARED_STORE));
    return Response.redirect(`${home}#/new`, 303);
  } catch (error) {
    return new Response(`Satchel could not take what was shared: ${messageOf(error)}`, { status: 400 });
  }
}
