/**
 * An authorisation service. Its database is in a worker, so a large update does not keep this thread from taking
 * requests. It trusts its callers to be who they are: put it behind whatever authenticates yours.
 */
import { type Database, formatExplanation, LimitError, type RunOptions, Term } from "../../worker.ts";
import { readPattern, readPermission, readUpdate, Refusal } from "./input.ts";

const DEADLINE_MILLISECONDS = 2000;
/** An explanation grounds the rules afresh, so it may take this many times as long. Other requests go on meanwhile. */
const EXPLAINING_FACTOR = 15;

/** `deadline` gives the options of a call to the database. */
type Route = (request: Request, database: Database, deadline: (factor?: number) => RunOptions) => Promise<object>;

const ROUTES = new Map<string, readonly [method: string, route: Route]>([
  ["/check", ["GET", check]],
  ["/list", ["GET", list]],
  ["/why", ["GET", why]],
  ["/update", ["POST", update]],
]);

export async function handle(
  request: Request,
  database: Database,
  milliseconds: number = DEADLINE_MILLISECONDS,
): Promise<Response> {
  try {
    const [method, route] = ROUTES.get(new URL(request.url).pathname) ?? [];
    if (route === undefined) throw new Refusal(404, `the paths are ${[...ROUTES.keys()].join(", ")}`);
    if (request.method !== method) throw new Refusal(405, `use ${method}`, { allow: method! });
    // Unlike `limits.seconds`, a signal also counts the time for which a call waits behind others.
    return Response.json(
      await route(request, database, (factor = 1) => ({ signal: AbortSignal.timeout(factor * milliseconds) })),
    );
  } catch (error) {
    if (error instanceof Refusal) return Response.json({ error: error.message }, error);
    if (!(error instanceof LimitError)) throw error;
    if (error.limit !== "signal") return Response.json({ error: error.diagnostics[0].message }, { status: 422 });
    return Response.json({ error: "the deadline has passed, and nothing was changed" }, { status: 503 });
  }
}

/** `GET /check?user=ann&action=read&item=roadmap` */
async function check(...[request, database, deadline]: Parameters<Route>): Promise<object> {
  const rows = await database.rows("can", readPermission(new URL(request.url)), deadline());
  return { allowed: rows.length > 0 };
}

/** `GET /list?user=ann` or `GET /list?item=roadmap&action=write` */
async function list(...[request, database, deadline]: Parameters<Route>): Promise<object> {
  const pattern = readPattern(new URL(request.url));
  const [user, , item] = pattern;
  if (user === undefined && item === undefined) throw new Refusal(400, "give a user or an item");
  return { permissions: (await database.rows("can", pattern, deadline())).map(permissionOf) };
}

/** `GET /why?user=ann&action=read&item=roadmap` */
async function why(...[request, database, deadline]: Parameters<Route>): Promise<object> {
  const atom = new Term("can", readPermission(new URL(request.url)));
  const explanation = await database.explain({ atom, repairs: 0, ...deadline(EXPLAINING_FACTOR) });
  if (explanation.stopped) throw explanation.stopped;
  return { allowed: explanation.status === "true", why: formatExplanation(explanation) };
}

/** `POST /update` removes and adds facts, all or none, and answers which permissions that has changed. */
async function update(...[request, database, deadline]: Parameters<Route>): Promise<object> {
  const { added, removed } = await database.update(await readUpdate(request), deadline());
  const permissionsOf = (atoms: readonly Term[]) => atoms.map((atom) => permissionOf(atom.arguments));
  return { granted: permissionsOf(added), revoked: permissionsOf(removed) };
}

function permissionOf([user, action, item]: readonly unknown[]): object {
  return { user, action, item };
}
