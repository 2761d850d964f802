import { useRef, useState } from "preact/hooks";
import { t } from "../../../locales/i18n.ts";
import { Button } from "../../../ui/Button.tsx";
import { isOnline } from "../../../ui/online.ts";

/**
 * The app's policy allows no frame from another host, which is what keeps a widget from sending itself to one. So this
 * frames `public/web-frame.html`, which has a policy of its own and holds the sandboxed frame.
 */
export function PageFrame({ url }: { url: URL }) {
  const frame = useRef<HTMLIFrameElement>(null);
  const [isWanted, setWanted] = useState(false);
  const { host } = url;
  const title = t("The page from {host}", { host });
  const handOver = () => frame.current?.contentWindow?.postMessage({ webPage: url.href, title }, location.origin);
  const hint = isWanted
    ? t("If the page stays empty or does not work here, open it in a new tab.")
    : t("Nothing is requested from that site until you load it.");

  return (
    <>
      {isWanted && <iframe ref={frame} src="web-frame.html" title={title} onLoad={handOver} />}
      <div class={isWanted ? "web-footer row" : "web-request"}>
        <p class="hint grow" role="status">
          {obstacleTo(url) ?? hint}
        </p>
        <Button variant={isWanted ? "quiet" : "primary"} onClick={() => setWanted(!isWanted)}>
          {isWanted ? t("Close the page") : t("Load the page from {host}", { host })}
        </Button>
      </div>
    </>
  );
}

function obstacleTo({ protocol, hostname }: URL): string | undefined {
  if (!isOnline.value) return t("You are offline. This page needs a connection.");
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  if (protocol === "http:" && location.protocol === "https:" && !isLoopback)
    return t("A page without HTTPS cannot be shown here. Open it in a new tab.");
  return undefined;
}
