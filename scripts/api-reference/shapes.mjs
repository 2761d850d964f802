import { z } from "zod";

/** A longer object is shown by its name, and written out at the end of the page. */
const MAX_INLINE_LENGTH = 80;

/** Writes schemas in the manner of TypeScript's types. `modules` are the contract's, whose exports name the objects. */
export function createShapeWriter(modules) {
  const names = z.registry();
  for (const [id, value] of modules.flatMap(Object.entries)) {
    if (value instanceof z.ZodObject) names.add(value, { id });
  }
  /** The fields of each object that has been shown by its name. */
  const named = new Map();

  function toJson(schema, io, metadata) {
    return z.toJSONSchema(schema, { io, metadata, unrepresentable: "any" });
  }

  function fieldsOf({ properties, required = [] }, definitions) {
    return Object.entries(properties).map(([name, field]) => {
      const mark = required.includes(name) ? "" : "?";
      const type = typeOf(field, definitions);
      // The type of what a schema transforms is not known either.
      return type === "any" ? name + mark : `${name}${mark}: ${type}`;
    });
  }

  function objectOf(json, definitions, name) {
    const fields = fieldsOf(json, definitions);
    const inline = fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
    if (!name || inline.length <= MAX_INLINE_LENGTH) return inline;
    named.set(name, fields);
    return name;
  }

  function typeOf(json, definitions) {
    const write = (part) => typeOf(part, definitions);
    if (json.$ref) {
      const name = json.$ref.split("/").at(-1);
      return objectOf(definitions[name], definitions, name);
    }
    if (json.properties) return objectOf(json, definitions);
    if (json.anyOf || json.oneOf) return [...new Set((json.anyOf ?? json.oneOf).map(write))].join(" | ");
    if (json.enum || "const" in json)
      return (json.enum ?? [json.const]).map((value) => JSON.stringify(value)).join(" | ");
    if (json.type === "array") return `${bracketUnion(write(json.items ?? {}))}[]`;
    if (json.type === "object") return `{ [key]: ${write(json.additionalProperties)} }`;
    if (json.format === "date-time") return "time";
    return [json.type ?? "any"].flat().join(" | ");
  }

  return {
    named,
    /** All parameters are text, so only a choice has its values shown. */
    parameters(schema) {
      const { properties, required = [] } = toJson(schema, "input");
      return Object.entries(properties).map(([name, { enum: values }]) => {
        const mark = required.includes(name) ? "" : "?";
        return name + mark + (values ? `: ${values.join(" | ")}` : "");
      });
    },
    body: (schema) => typeOf(toJson(schema, "input")),
    reply(schema) {
      // Within an array, the reply itself gets a name too.
      const { items, $defs } = toJson(z.array(schema), "output", names);
      return typeOf(items, $defs);
    },
  };
}

function bracketUnion(type) {
  const isOneObject = type.startsWith("{") && !type.includes("} | {");
  return type.includes(" | ") && !isOneObject ? `(${type})` : type;
}
