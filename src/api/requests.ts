import type { z } from "zod";
import type { RouteKey, Routes } from "../../worker/contract/routes/index.ts";

/** What a request to a route consists of, as read from the table of routes. Only types come from there, so it is in no bundle. */

export type { ReplyOf, RouteKey } from "../../worker/contract/routes/index.ts";

export type GetKey = Extract<RouteKey, `GET ${string}`>;

/** What follows the route's key in a call. It may be left out if the route requires nothing. */
export type CallArguments<Key extends RouteKey> = Optional<UrlOptions<Key> & BodyOption<Routes[Key]>>;

export type UrlArguments<Key extends RouteKey> = Optional<UrlOptions<Key>>;

export type QueryFor<Key extends RouteKey> = QueryInput<Routes[Key]>;

export type BodyFor<Key extends RouteKey> = BodyInput<Routes[Key]>;

type Optional<Options> = object extends Options ? [options?: Options] : [options: Options];

type UrlOptions<Key extends RouteKey> = NameOption<Key> & QueryOption<QueryFor<Key>>;

/** A resource's name, such as `memos/abc`, stands for the path up to its last placeholder. */
type NameOption<Key> = Key extends `${string}{${string}` ? { name: string } : { name?: never };

type QueryOption<Query> = [Query] extends [never]
  ? { query?: never }
  : object extends Query
    ? { query?: Query }
    : { query: Query };

type QueryInput<Spec> = Spec extends { query: infer Schema }
  ? { [Name in keyof z.input<Schema>]: Parameter<z.output<Schema>[Name & keyof z.output<Schema>]> }
  : never;

/** All parameters are text on the wire. One that is read as a flag or a choice is given as that. */
type Parameter<Parsed> = Parsed extends string | boolean | undefined
  ? Parsed
  : Parsed extends number
    ? number | string
    : string;

type BodyOption<Spec> = Spec extends { isBodyOptional: true }
  ? { body?: BodyInput<Spec> }
  : Spec extends { body: unknown } | { takesFile: true }
    ? { body: BodyInput<Spec> }
    : { body?: never };

type BodyInput<Spec> = Spec extends { body: infer Schema } ? Clearable<z.input<Schema>> : Blob;

/** `null` clears an optional field. */
type Clearable<Body> = { [Field in keyof Body]: undefined extends Body[Field] ? Body[Field] | null : Body[Field] };
