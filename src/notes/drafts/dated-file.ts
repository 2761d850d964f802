import { isoMinute } from "../../ui/dates.ts";

export const datedFile = (title: string, extension: string, content: Blob, time = new Date()) =>
  new File([content], `${title} ${isoMinute(time).replace("T", " ").replace(":", ".")}.${extension}`, {
    type: content.type.split(";")[0],
  });
