#!/usr/bin/env node
/** The `aspa` command of the npm package. */
import { runCommandLine } from "./command_line.ts";
import { nodeSystem } from "./system/node.ts";

await runCommandLine(nodeSystem);
