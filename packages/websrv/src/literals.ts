declare const NEVER_MADE: unique symbol;

type Literal = "" | 0 | boolean | [Literal, ...Literal[]] | [] | { [name: string]: Literal };

/**
 * No value has this type. The compiler reads a function of no parameters before it knows the schema, and this keeps it
 * from widening `"buy"` to `string` meanwhile.
 */
export type KeepLiterals = Literal & { readonly [NEVER_MADE]: true };
