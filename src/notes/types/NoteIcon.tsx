import "./note-icon.css";
import {
  Book,
  Briefcase,
  Calendar,
  Camera,
  CircleCheck,
  Film,
  Flag,
  Folder,
  GraduationCap,
  Heart,
  House,
  Inbox,
  Lightbulb,
  LockKeyhole,
  type LucideIcon,
  MapPin,
  Music,
  Plane,
  ShoppingCart,
  Star,
  User,
  Utensils,
  Wallet,
} from "lucide-preact";
import { labelValue } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { colorOf } from "../model/label.ts";
import { describeType } from "./note-types.ts";

/** What the `icon` label can name. It can also be an emoji. */
export const ICONS = new Map<string, LucideIcon>(
  Object.entries({
    book: Book,
    work: Briefcase,
    calendar: Calendar,
    camera: Camera,
    check: CircleCheck,
    film: Film,
    flag: Flag,
    folder: Folder,
    study: GraduationCap,
    heart: Heart,
    home: House,
    inbox: Inbox,
    idea: Lightbulb,
    place: MapPin,
    music: Music,
    travel: Plane,
    shopping: ShoppingCart,
    star: Star,
    person: User,
    food: Utensils,
    money: Wallet,
  }),
);

export function NoteIcon({ note }: { note: Note }) {
  const name = labelValue(note.attributes, "icon") ?? "";
  const emoji = /^\P{ASCII}/u.test(name) && [...new Intl.Segmenter().segment(name.slice(0, 20))][0]?.segment;
  const Icon = note.locked ? LockKeyhole : (ICONS.get(name.toLowerCase()) ?? describeType(note.type).icon);
  return (
    <span class="note-icon" aria-hidden="true" style={{ "--icon-color": colorOf(note) }}>
      {emoji || <Icon />}
    </span>
  );
}
