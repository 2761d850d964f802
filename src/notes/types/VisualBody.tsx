import { asMarkdown } from "../../../worker/contract/note-types.ts";
import { TextOf } from "../markdown/TextOf.tsx";
import type { ViewProps } from "../registries.ts";
import { Markdown } from "../text/Markdown.tsx";
import { describeType } from "./note-types.ts";

export function VisualBody(props: ViewProps) {
  const { View } = describeType(props.note.type);
  return (
    <TextOf note={props.note}>
      {View ? <View {...props} /> : <Markdown content={asMarkdown(props.note)} terms={props.terms} />}
    </TextOf>
  );
}
