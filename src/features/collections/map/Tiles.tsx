import { useSignal } from "@preact/signals";
import { type Map as LeafletMap, tileLayer } from "leaflet";
import { useEffect, useState } from "preact/hooks";
import { t } from "../../../locales/i18n.ts";
import { Button } from "../../../ui/Button.tsx";
import { FormDialog } from "../../../ui/Dialog.tsx";
import { openDialog } from "../../../ui/dialogs.ts";
import { Field } from "../../../ui/Field.tsx";
import { isOnline } from "../../../ui/online.ts";
import { MAX_ZOOM } from "./create-map.ts";
import { asTemplate, hostOf, OPEN_STREET_MAP, setTileSource, tileSource } from "./tile-source.ts";

/** Lays tiles over the grid once the person agrees, and says where they come from. */
export function Tiles({ map, isReady }: { map: LeafletMap; isReady: boolean }) {
  const source = tileSource.value;
  const { template, attribution, isAgreed } = source;
  const host = hostOf(template) ?? "";
  const [isFailing, setFailing] = useState(false);

  useEffect(() => {
    // Until its notes are known, the map shows the whole world, whose tiles nobody wants.
    if (!isAgreed || !isReady) return;
    // The page sends no referrer, but OpenStreetMap's policy asks for one.
    const layer = tileLayer(template, { maxZoom: MAX_ZOOM, referrerPolicy: "strict-origin", className: "map-tiles" });
    layer.on("load", () => setFailing(!layer.getContainer()?.querySelector(".leaflet-tile-loaded")));
    layer.addTo(map);
    return () => {
      layer.remove();
    };
  }, [map, template, isAgreed, isReady, isOnline.value]);

  const choose = (
    <Button variant="quiet" onClick={() => openDialog(<SourceDialog />, { outlastsLock: true })}>
      {t("Change the source…")}
    </Button>
  );
  const toggle = () => setTileSource({ ...source, isAgreed: !isAgreed });
  return (
    <div class="map-source chips" data-agreed={isAgreed || undefined}>
      <p class="hint" role="status">
        {!isAgreed ? (
          t("Streets need tiles from {host}, which then learns your IP address and the areas that you look at.", {
            host,
          })
        ) : isFailing ? (
          t("No tiles arrive from {host}, so the pins are on a plain grid.", { host })
        ) : template === OPEN_STREET_MAP.template ? (
          <a href={OPEN_STREET_MAP.copyright} target="_blank" rel="noopener noreferrer">
            {OPEN_STREET_MAP.attribution}
          </a>
        ) : (
          <bdi>{attribution || host}</bdi>
        )}
      </p>
      <Button variant={isAgreed ? "quiet" : "outline"} onClick={toggle}>
        {isAgreed ? t("Stop loading tiles") : t("Load the tiles")}
      </Button>
      {choose}
    </div>
  );
}

function SourceDialog() {
  const current = tileSource.value;
  const isDefault = current.template === OPEN_STREET_MAP.template;
  const typed = useSignal(isDefault ? "" : current.template);
  const credit = useSignal(isDefault ? "" : current.attribution);

  function save(): void {
    const template = asTemplate(typed.value) || OPEN_STREET_MAP.template;
    if (!hostOf(template))
      throw new Error(t("The address needs the form {example}.", { example: "https://example.org/{z}/{x}/{y}.png" }));
    const isAgreed = tileSource.value.isAgreed && template === tileSource.value.template;
    setTileSource({ template, attribution: credit.value.trim(), isAgreed });
  }

  return (
    <FormDialog title={t("Source of map tiles")} action={t("Save")} onSubmit={save}>
      <Field
        label={t("Address of the tiles")}
        value={typed}
        placeholder={OPEN_STREET_MAP.template}
        inputmode="url"
        autocapitalize="off"
        maxLength={2000}
        autofocus
      />
      <Field label={t("Attribution")} value={credit} maxLength={300} />
      <p class="hint">
        {t(
          "Leave the address empty for OpenStreetMap. It is kept on this device only, and nothing is loaded from a new source until you agree.",
        )}
      </p>
    </FormDialog>
  );
}
