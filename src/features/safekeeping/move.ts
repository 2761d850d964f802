import { BACKUP_HREF } from "../../ui/href.ts";
import { pickFiles } from "../../ui/pick-files.ts";
import { remembered } from "../../ui/remembered.ts";
import { navigate } from "../../ui/router.ts";
import { importFiles } from "../import/import-queue.ts";
import { fromPicker } from "../import/picked-files.ts";

/** The person has said so in the browser, which cannot see into the installed app. */
export const hasMoved = remembered("moved-to-app", false);

/** Imports the export that the browser made, on the page that shows its progress and its report. */
export function bringNotes(): void {
  pickFiles((files) => {
    navigate(BACKUP_HREF);
    importFiles(fromPicker(files), "");
  });
}
