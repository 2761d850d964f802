import { Enrolled } from "../../../../../contract/sync.ts";
import type { Network } from "../../../../kernel/platform/platform.ts";
import { readMeta, writeMeta } from "../../../../kernel/sql/meta.ts";
import type { Stores } from "../../../../kernel/stores.ts";
import { readCredential, readLink, updateLink } from "../../../../model/replica/link.ts";
import type { Connector } from "../carrier.ts";
import { httpCarrier } from "./carrier.ts";
import { type Credentials, createCredentials, isCredentialItself } from "./credential.ts";
import { createRemote, type Remote } from "./remote.ts";

/** Besides carrying sync, a server signs devices in and answers the requests that a device relays. */
export interface ServerConnector extends Connector {
  network: Network;
  credentials: Credentials;
  /** Gives nothing while the device is not linked. */
  openRemote(closing: AbortSignal): Remote | undefined;
}

export function createServerConnector({ platform, store }: Stores, network: Network): ServerConnector {
  const { sql } = platform;
  const credentials = createCredentials(platform.files);

  function openRemote(closing: AbortSignal): Remote | undefined {
    const credentialId = readCredential(sql);
    const link = readLink(sql);
    if (credentialId === undefined || !link || closing.aborted) return undefined;
    return createRemote(network, link.serverUrl, () => credentials.read(credentialId), closing);
  }

  function connect(closing: AbortSignal) {
    const remote = openRemote(closing);
    return remote && httpCarrier(remote);
  }

  async function storeCredential(token: string, isCredentialExposed: boolean): Promise<void> {
    const id = await credentials.keep(token);
    store.write(() => {
      writeMeta(sql, "linkCredential", id);
      updateLink(sql, { isCredentialExposed });
    });
  }

  /** Moves a credential out of the database. Downloads and snapshots still have it, so the server is asked to replace it. */
  async function renewCredential(closing: AbortSignal): Promise<void> {
    const stored = readCredential(sql) ?? "";
    if (isCredentialItself(stored) && openRemote(closing)) await storeCredential(stored, true);

    const link = readLink(sql);
    if (!link?.isCredentialExposed) return;
    const remote = openRemote(closing);
    if (!remote) return;
    const enrolment = { device: readMeta(sql, "device"), displayName: link.deviceName ?? "A device" };
    const { token } = await remote.ask("sync/devices", Enrolled, enrolment);
    await storeCredential(token, false);
  }

  return { network, credentials, openRemote, connect, renewCredential };
}
