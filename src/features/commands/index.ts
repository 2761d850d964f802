import { commands, settingsRows, shellParts, sidebarButtons } from "../../ui/registries.ts";
import { KeyListener, PaletteButton } from "./triggers.tsx";

sidebarButtons.add({ Component: PaletteButton });
shellParts.add({ Component: KeyListener });

const entries = () => import("./entries.tsx");

commands.add(entries);
settingsRows.add(entries);
