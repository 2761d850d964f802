import { asMarkdown } from "../../../worker/contract/note-types.ts";
import { Markdown } from "../markdown/Markdown.tsx";
import { TextOf } from "../markdown/TextOf.tsx";
import type { ViewProps } from "./kind.ts";
import { noteTypes } from "./registry.ts";

export function VisualBody(props: ViewProps) {
  const { View } = noteTypes()[props.note.type];
  return (
    <TextOf note={props.note}>
      {View ? <View {...props} /> : <Markdown content={asMarkdown(props.note)} terms={props.terms} />}
    </TextOf>
  );
}
