import { z } from "zod";
import { Account, DeviceList, Enrolled, Enrolment, Received } from "../sync.ts";
import { Empty, IntegerParam } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

const Bytes = IntegerParam.pipe(z.int().min(0));

export const SYNC_SERVER_ROUTES = {
  "POST sync/records:pull": {
    description:
      "Returns the next page of records after a cursor, or the records with the given keys. [The sync " +
      "protocol](docs/contributors/sync-protocol.md#messages) describes the messages.",
    only: "server",
  },
  "POST sync/records:push": {
    description:
      "Takes a batch of records, and answers each with an [outcome](docs/contributors/sync-protocol.md#messages).",
    only: "server",
  },
  "POST sync/records:wait": {
    description: "Answers as soon as there is news for the device, or after 45 seconds.",
    only: "server",
  },
  "POST sync/records:compare": {
    description: "Returns the checksum of the next 1,000 records of a kind, or the digest of each.",
    only: "server",
  },
  "GET sync/account": {
    description: "Tells a device who is signed in.",
    only: "server",
    reply: Account,
  },
  "POST sync/devices": {
    description:
      "Creates a device's credential, which is an access token. A device's credential can only replace itself.",
    only: "server",
    mayRevoke: true,
    body: Enrolment,
    reply: Enrolled,
  },
  "GET sync/devices": {
    description: "Lists the caller's linked devices.",
    only: "server",
    reply: DeviceList,
  },
  "DELETE sync/devices/{id}": {
    description: "Revokes one of the caller's linked devices.",
    only: "server",
    mayRevoke: true,
    reply: Empty,
  },
  "GET users/{username}/devices": {
    description: "Lists a user's linked devices. An admin may list those of any user.",
    only: "server",
    reply: DeviceList,
  },
  "DELETE users/{username}/devices/{id}": {
    description: "Revokes a linked device. An admin may revoke that of any user.",
    only: "server",
    mayRevoke: true,
    reply: Empty,
  },
  "POST sync/files/{hash}": {
    description:
      "Uploads one piece of a file. A piece that is not the next one is not taken, and the reply says where to go " +
      "on.",
    only: "server",
    query: z.object({ size: Bytes, offset: Bytes }),
    takesFile: true,
    reply: Received,
  },
  "GET sync/attachments/{id}": {
    description: "Downloads one piece of an attachment's file. The `ETag` is the SHA-256 of the piece.",
    only: "server",
    query: z.object({ offset: Bytes }),
  },
  "POST sync/files:wanted": {
    description:
      "Lists the hashes of the account's files that are lost or damaged on the server, so that a device can send " +
      "them again.",
    only: "server",
  },
} satisfies RouteTable;
