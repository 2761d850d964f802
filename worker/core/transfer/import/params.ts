import type { Import } from "../../../contract/transfer.ts";
import type { Selection } from "./items.ts";

export interface ImportParams extends Selection, Pick<Import, "choices"> {
  filename: string;
  /** Of a loose file, in Unix seconds. */
  modified?: number;
  timeZone?: string;
  encoding?: string;
}
