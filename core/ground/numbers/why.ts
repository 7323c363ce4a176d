/** The kinds of obstacle to a number. obstacle_wording.ts says what each means. */
import type { Code } from "../../base/code.ts";

export type Type = Code<"Why">;

export const SeveralChoices: Type = 0;
export const UnlimitedKey: Type = 1;
export const FixedChoice: Type = 2;
export const SignedCycle: Type = 3;
export const LargePriority: Type = 4;
export const LargeValues: Type = 5;
export const OtherWeights: Type = 6;
export const SeveralValues: Type = 7;
export const LargeComparison: Type = 8;
export const TheoryAtoms: Type = 9;
export const UnusualRecursion: Type = 10;
export const Directive: Type = 11;
export const ComputedOffers: Type = 12;
export const Equation: Type = 13;
export const Call: Type = 14;
export const Operator: Type = 15;
export const OwnRecursion: Type = 16;
export const ListedValues: Type = 17;
export const UnknownKey: Type = 18;
export const ChosenArgument: Type = 19;
export const Priority: Type = 20;
export const PlainPredicate: Type = 21;
export const GrowingKey: Type = 22;
export const RecursiveTest: Type = 23;
export const Conclusion: Type = 24;
export const NestedTotal: Type = 25;
