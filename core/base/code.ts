/**
 * One of a few small integers with names. As with an enum, any number may be taken for one, but a code of another kind
 * may not. Codes that several modules use are constants in a module of their own, which is imported as a namespace.
 * Bundlers then write the numbers in their place, which `deno bundle` does not do for an enum. That module must have no
 * other code, and import only types.
 */
export type Code<Kind extends string> = number & { readonly codeOf?: Kind };
