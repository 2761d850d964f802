import { expect, test } from "vitest";
import { dayNames } from "../../../worker/contract/days.ts";

// São Paulo changed its clocks at midnight, Lord Howe by half an hour, and Apia left out 30 December.
test.each(["Europe/Berlin", "America/Sao_Paulo", "Australia/Lord_Howe", "Pacific/Apia"])(
  "each hour of 2011 is on the day that the calendar in %s showed",
  (timeZone) => {
    const calendar = new Intl.DateTimeFormat("sv", { timeZone });
    const times = Array.from({ length: 367 * 24 }, (_, hour) => Date.UTC(2011, 0, 1, hour, 15) / 1000);
    expect(times.map(dayNames(timeZone))).toEqual(times.map((time) => calendar.format(time * 1000)));
  },
);
