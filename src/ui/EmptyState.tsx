import "./empty-state.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  /** What to do next. */
  children: ComponentChildren;
  heading?: "h1" | "h2";
}

export function EmptyState({ icon: Icon, title, children, heading: Heading = "h2" }: EmptyStateProps) {
  return (
    <div class="empty-state">
      <span class="empty-state-icon">
        <Icon />
      </span>
      <Heading>{title}</Heading>
      {children}
    </div>
  );
}
