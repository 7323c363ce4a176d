// The numbers to which store.ts gives a fixed meaning.

export type TermId = number;

/** No term: the result of an undefined operation or a failed look-up. */
export const NO_TERM: TermId = 0;
export const INFIMUM: TermId = 4;
export const SUPREMUM: TermId = 8;
/** A string is stored as a functor whose name is the string's text, and which has this value as its arity. */
export const STRING_ARITY = -1;
