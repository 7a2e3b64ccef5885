// What the public types are built from. The package does not export these.
import type { FieldName, SortPrefix } from './field-names';

/** A path, or a file URL. */
export type Path = string | { readonly href: string; readonly protocol: string };

/** Never, for a program that is compiled without that symbol. */
type WellKnown<Name extends string> = SymbolConstructor extends Record<Name, infer Key extends symbol> ? Key : never;

export type Using = Record<WellKnown<'dispose'>, () => void>;
export type AsyncUsing = Using & Record<WellKnown<'asyncDispose'>, () => Promise<void>>;

type Atom = `${'' | '*'}${FieldName}${'' | `:${string}`}`;

/**
 * `string` unless `Given` is all literals. It is a lookup and not a plain conditional type, because only a lookup
 * accepts a type parameter of the caller's.
 */
type UnlessLiteral<Given extends string> = { literal: never; other: string }[Given extends unknown
  ? Partial<Record<Given, true>> extends Record<Given, true | undefined>
    ? 'other'
    : 'literal'
  : never];

type Spelling = Atom | `%(${Atom})`;

export interface CheckedFields<Field extends string> {
  fields?: (readonly Field[] & readonly (Spelling | `${string}=${Spelling}` | UnlessLiteral<Field>)[]) | undefined;
}

type SortKey<Key extends string> = `${'' | '-'}${'' | SortPrefix}${Atom}` | UnlessLiteral<Key>;

/** A query in which a literal sort key must name a field. */
export type Checked<Options, Key extends string> = Options & { sort?: Key | readonly Key[] | undefined } & {
  sort?: SortKey<Key> | readonly SortKey<Key>[] | undefined;
};
