import "./settings.css";
import { ChevronRight } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Checkbox } from "../Checkbox.tsx";

export function SettingGroup({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <section class="setting-group" aria-label={title}>
      <h2>{title}</h2>
      <div class="card">{children}</div>
    </section>
  );
}

interface SettingProps {
  title: string;
  /** Announced when it changes, because it reports what the control did. */
  detail?: ComponentChildren;
  children?: ComponentChildren;
}

export function Setting({ title, detail, children }: SettingProps) {
  return (
    <div class="setting">
      <div class="setting-text">
        <h3>{title}</h3>
        <div class="hint" aria-live="polite">
          {detail}
        </div>
      </div>
      {children}
    </div>
  );
}

/** The row that leads to a page of settings. */
export const SettingPage = ({ title, detail, href }: { title: string; detail: string; href: string }) => (
  <a class="setting" href={href}>
    <div class="setting-text">
      <h3>{title}</h3>
      <div class="hint">{detail}</div>
    </div>
    <ChevronRight />
  </a>
);

/** A setting whose action is elsewhere. */
export const SettingLink = ({ href, action, ...text }: SettingProps & { href: string; action: string }) => (
  <Setting {...text}>
    <a class="button outline" href={href}>
      {action}
    </a>
  </Setting>
);

export const Switch = ({
  checked,
  onChange,
  ...text
}: SettingProps & { checked: boolean; onChange(checked: boolean): unknown }) => (
  <Setting {...text}>
    <Checkbox class="switch" label={text.title} checked={checked} onChange={onChange} />
  </Setting>
);
