import "./web-page.css";
import { useSignal } from "@preact/signals";
import { ExternalLink, Globe } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { messageOf } from "../../../../worker/contract/errors.ts";
import { t } from "../../../locales/i18n.ts";
import { HighlightedText } from "../../../notes/markdown/HighlightedText.tsx";
import { changeText } from "../../../notes/model/change-text.ts";
import type { ViewProps } from "../../../notes/registries.ts";
import { Button } from "../../../ui/Button.tsx";
import { Field } from "../../../ui/Field.tsx";
import { noteHref } from "../../../ui/href.ts";
import { Blank, Description } from "../parts.tsx";
import { readWebPage, typedUrl, withAddress } from "./address.ts";
import { PageFrame } from "./PageFrame.tsx";

export function WebPageView(props: ViewProps) {
  const { note, whole } = props;
  const { url, description } = useMemo(() => readWebPage(note.content), [note.content]);
  return (
    <div class="visual">
      {url ? (
        <div class="web-page">
          <AddressBar {...props} url={url} />
          {/* A request to load is for one address, and not for the next that an edit or a sync puts there. */}
          {whole && <PageFrame key={`${note.name} ${url.href}`} url={url} />}
        </div>
      ) : (
        <Blank {...props} icon={Globe} state={t("This web page has no address yet.")} next={t("Add its address")}>
          <AddressForm name={note.name} />
        </Blank>
      )}
      <Description {...props} content={description} />
    </div>
  );
}

function AddressBar({ note, whole, terms, url }: ViewProps & { url: URL }) {
  const rest = url.pathname.replace(/^\/$/, "") + url.search;
  const address = (
    <>
      <Globe />
      <span class="clip" dir="ltr">
        <strong>
          <HighlightedText text={url.host} terms={terms} />
        </strong>
        <HighlightedText text={rest} terms={terms} />
      </span>
    </>
  );
  const newTab = t("Open in a new tab");
  return (
    <div class="web-address">
      {whole || note.state === "DELETED" ? (
        <span class="row grow">{address}</span>
      ) : (
        <a class="row grow" href={noteHref(note.name)}>
          {address}
        </a>
      )}
      <a class="button quiet" href={url.href} target="_blank" rel="noopener noreferrer" title={newTab}>
        <ExternalLink />
        <span>{newTab}</span>
      </a>
    </div>
  );
}

function AddressForm({ name }: { name: string }) {
  const typed = useSignal("");
  const [error, setError] = useState("");

  function save(event: Event): void {
    event.preventDefault();
    const url = typedUrl(typed.value);
    setError(url ? "" : t("That is not a web address. It should look like https://example.org/page."));
    const add = (content: string) =>
      url && readWebPage(content).url?.href !== url.href ? withAddress(content, url) : content;
    if (url) changeText(name, add).catch((error) => setError(messageOf(error)));
  }

  return (
    <form class="web-form" onSubmit={save}>
      <Field label={t("Address")} value={typed} inputmode="url" autocapitalize="off" placeholder="https://" required />
      <Button type="submit" variant="primary">
        {t("Save")}
      </Button>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
    </form>
  );
}
