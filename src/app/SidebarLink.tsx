import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { href } from "../ui/href.ts";
import { route } from "../ui/router.ts";

interface SidebarLinkProps {
  path: string;
  icon: LucideIcon;
  label: string;
  children?: ComponentChildren;
}

export function SidebarLink({ path, icon: Icon, label, children }: SidebarLinkProps) {
  const isCurrent = `${route.value.path}/`.startsWith(`${path}/`) && !(path === "/" && String(route.value.params));
  return (
    <li>
      <a class="sidebar-link" href={href(path)} aria-current={isCurrent ? "page" : undefined}>
        <Icon />
        <span class="clip">{label}</span>
        {children}
      </a>
    </li>
  );
}
