import type { Note } from "../../../worker/contract/notes.ts";
import { pause } from "../../../worker/contract/pause.ts";
import { queryClient } from "../../api/cache.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { noteHref } from "../../ui/href.ts";
import { navigate, route } from "../../ui/router.ts";
import { allDrawn } from "../markdown/draw.ts";

/** An image on another site may never arrive. */
const IMAGE_WAIT = 5000;

/** Prints the note's own page, once everything on it is drawn, loaded and unfolded. */
export async function printNote(note: Note): Promise<void> {
  queryClient.setQueryData([NOTE_KEY, note.name], note);
  if (route.value.path !== `/${note.name}`) navigate(noteHref(note.name));
  // The page's code may still be on its way.
  do await pause(20);
  while (route.value.path === `/${note.name}` && !document.querySelector(".page-body > article"));
  await allDrawn();
  for (const details of document.querySelectorAll("details")) details.open = true;
  const images = [...document.images].map((image) => Object.assign(image, { loading: "eager" }).decode());
  await Promise.race([Promise.allSettled([...images, document.fonts.ready]), pause(IMAGE_WAIT)]);
  window.print();
}
