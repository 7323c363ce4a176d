/** What a program that imports only `solve` ships. scripts/size.ts weighs it. */
export { solve } from "../mod.ts";
