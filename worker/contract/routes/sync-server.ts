import { z } from "zod";
import { Account, DeviceList, Enrolled, Enrolment, Received } from "../sync.ts";
import { Empty, IntegerParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const Bytes = IntegerParam.pipe(z.int().min(0));

export const SYNC_SERVER_ROUTES = {
  "POST sync/records:pull": {
    only: "server",
  },
  "POST sync/records:push": {
    only: "server",
  },
  "POST sync/records:wait": {
    only: "server",
  },
  "POST sync/records:compare": {
    only: "server",
  },
  "GET sync/account": {
    only: "server",
    reply: Account,
  },
  "POST sync/devices": {
    only: "server",
    mayRevoke: true,
    body: Enrolment,
    reply: Enrolled,
  },
  "GET sync/devices": {
    only: "server",
    reply: DeviceList,
  },
  "DELETE sync/devices/{id}": {
    only: "server",
    mayRevoke: true,
    reply: Empty,
  },
  "GET users/{username}/devices": {
    only: "server",
    reply: DeviceList,
  },
  "DELETE users/{username}/devices/{id}": {
    only: "server",
    mayRevoke: true,
    reply: Empty,
  },
  "POST sync/files/{hash}": {
    only: "server",
    query: z.object({ size: Bytes, offset: Bytes }),
    takesFile: true,
    reply: Received,
  },
  "GET sync/attachments/{id}": {
    only: "server",
    query: z.object({ offset: Bytes }),
  },
  "POST sync/files:wanted": {
    only: "server",
  },
} satisfies RouteTable;
