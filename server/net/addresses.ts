import { BlockList, isIP } from "node:net";

/** All that is not the public internet: this machine, private networks, link-local addresses, and the special ranges. */
const NOT_PUBLIC_V4 = rangesOf([
  "0.0.0.0/8",
  "10.0.0.0/8",
  "100.64.0.0/10",
  "127.0.0.0/8",
  "169.254.0.0/16",
  "172.16.0.0/12",
  "192.0.0.0/24",
  "192.0.2.0/24",
  "192.168.0.0/16",
  "198.18.0.0/15",
  "198.51.100.0/24",
  "203.0.113.0/24",
  "224.0.0.0/3",
]);
const GLOBAL_V6 = rangesOf(["2000::/3"]);
/** Teredo and 6to4 carry an IPv4 address inside. */
const NOT_PUBLIC_V6 = rangesOf(["2001::/23", "2001:db8::/32", "2002::/16"]);
const CARRIES_V4 = /^\[(?:::ffff|64:ff9b:):([\da-f]{1,4}):([\da-f]{1,4})\]$/;

/** @throws Error that names a range which is neither an address nor one in CIDR notation. */
export function rangesOf(ranges: string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = "", bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(range) ?? [];
    const most = { 4: 32, 6: 128 }[isIP(address)];
    if (!most || Number(bits) > most) throw new Error(`"${range}" is not an address or a range such as 10.0.0.0/8.`);
    list.addSubnet(address, bits ? Number(bits) : most, most === 32 ? "ipv4" : "ipv6");
  }
  return list;
}

/** Whether a request may go to this IP address. `allowed` is what the operator has opened. */
export function mayConnect(address: string, allowed: BlockList): boolean {
  if (isIP(address) === 4) return allowed.check(address, "ipv4") || !NOT_PUBLIC_V4.check(address, "ipv4");
  const bare = address.replace(/%.*/, "");
  if (isIP(bare) !== 6) return false;
  const [, high, low] = CARRIES_V4.exec(new URL(`http://[${bare}]`).hostname) ?? [];
  if (high && low) {
    const bytes = [high, low].map((half) => Number.parseInt(half, 16)).flatMap((half) => [half >> 8, half & 255]);
    return mayConnect(bytes.join("."), allowed);
  }
  return allowed.check(bare, "ipv6") || (GLOBAL_V6.check(bare, "ipv6") && !NOT_PUBLIC_V6.check(bare, "ipv6"));
}

/** The inverse of `rangesOf`. A rule reads "Subnet: IPv4 10.0.0.0/8". */
export const rangesIn = (list: BlockList) => list.rules.map((rule) => rule.slice(rule.lastIndexOf(" ") + 1));
