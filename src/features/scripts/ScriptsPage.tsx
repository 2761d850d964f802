import { useQuery } from "@tanstack/preact-query";
import { Plus } from "lucide-preact";
import type { Script } from "../../../worker/contract/scripts.ts";
import { SCRIPTS, setEnabled } from "../../api/scripts.ts";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { noteHref, SYNC_HREF } from "../../ui/href.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { Setting, SettingGroup, SettingLink } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";
import { addFrom, examples, type Recipe, starters } from "./examples/recipes.ts";
import { isSafeMode, SCRIPTS_HREF } from "./state.ts";
import { kindLabels, triggerLabels, whyOff } from "./status.ts";

export const ScriptsPage = () => (
  <Page title={t("Scripts and widgets")} back>
    {can("SCRIPTS") ? (
      <>
        <Yours />
        <SettingGroup title={t("Examples")}>{examples().map(offer)}</SettingGroup>
        <SettingGroup title={t("Write your own")}>{starters().map(offer)}</SettingGroup>
        <SettingGroup title={t("If something goes wrong")}>
          <SettingLink
            title={t("Safe mode")}
            detail={t("Add ?safe to Satchel’s address to start without scripts, widgets and themes.")}
            href={location.pathname + (isSafeMode ? "" : "?safe") + SCRIPTS_HREF}
            action={isSafeMode ? t("Leave safe mode") : t("Start safe mode")}
          />
        </SettingGroup>
      </>
    ) : (
      <SettingGroup title={t("This server")}>
        <SettingLink
          title={t("Scripts, widgets and themes run only on your devices.")}
          href={SYNC_HREF}
          action={t("Use offline")}
        />
      </SettingGroup>
    )}
  </Page>
);

function Yours() {
  const { data, error, refetch } = useQuery(SCRIPTS);
  if (error) return <LoadError error={error} retry={refetch} />;
  return (
    <SettingGroup title={t("On this device")}>
      {data?.scripts.map(row)}
      {data?.scripts.length === 0 && (
        <Setting
          title={t("None yet")}
          detail={t("They are code notes, and run in a sandbox with no network. Add an example to see one.")}
        />
      )}
    </SettingGroup>
  );
}

function row(script: Script) {
  const { name, title, kind, enabled, triggers } = script;
  const facts = [
    kindLabels()[kind],
    ...(enabled ? triggers.map((trigger) => triggerLabels()[trigger]) : [whyOff(script)]),
  ];
  return (
    <Setting key={name} title={title || t("Untitled note")} detail={facts.join(" · ")}>
      <div class="chips">
        {enabled && (
          <Button variant="quiet" onClick={() => setEnabled(name, false).catch(showError)}>
            {t("Turn off")}
          </Button>
        )}
        <a class="button outline" href={noteHref(name)}>
          {enabled ? t("Open") : t("Review")}
        </a>
      </div>
    </Setting>
  );
}

const offer = (recipe: Recipe) => (
  <Setting key={recipe.title} title={recipe.title} detail={recipe.detail}>
    <Button
      icon={Plus}
      aria-label={t("Add “{title}”", { title: recipe.title })}
      onClick={() => addFrom(recipe).catch(showError)}
    >
      {t("Add")}
    </Button>
  </Setting>
);
