/**
 * The module that the worker of worker.ts runs. Its name says whose it is, because a bundler that does not follow
 * `new Worker` leaves the name to be looked up among the application's own files.
 */
import { Host } from "./host.ts";
import { connectToCaller } from "./thread.ts";

const host: Host = new Host(connectToCaller((request) => host.receive(request)));
