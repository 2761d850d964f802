import { idOf } from "../../worker/contract/ids.ts";

/** Where a visitor is, and the secret link by which they came, if any. */
export interface Site {
  origin: string;
  shareToken?: string;
}

export function urlsOf({ origin, shareToken }: Site) {
  function withToken(url: URL): URL {
    if (shareToken) url.searchParams.set("share_token", shareToken);
    return url;
  }

  /** A page may load nothing from another host, so its pictures are not sent on to a bucket. */
  function pictureUrl(fileUrl: string): string {
    const url = new URL(fileUrl);
    url.searchParams.set("redirect", "false");
    return url.href;
  }

  return {
    pictureUrl,
    apiUrl: (path: string) => withToken(new URL(`http://satchel/api/v1/${path}`)),
    noteUrl: (name: string) =>
      shareToken ? `${origin}/memos/shares/${shareToken}/${idOf(name)}` : `${origin}/${name}`,
    fileUrl: (path: string) => withToken(new URL(path, `${origin}/`)).href,
  };
}
