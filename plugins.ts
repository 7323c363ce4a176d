/**
 * The parts of aspa that a bundle has only if it asks for them. The command line always uses them.
 *
 * @module
 */
export { plugins } from "./core/api/plugins.ts";
export { whyNot } from "./core/api/why_not.ts";

export type { Reasons, RuleReason } from "./core/explain/reasons/reasons.ts";
