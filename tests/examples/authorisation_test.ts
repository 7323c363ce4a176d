/** examples/authorisation over HTTP, against fresh solves of its rules. */
import { deepStrictEqual as equal, match, ok } from "node:assert";
import { range } from "../../core/base/lists.ts";
import facts from "../../examples/authorisation/facts.json" with { type: "json" };
import { handle } from "../../examples/authorisation/handler.ts";
import { solve } from "../../mod.ts";
import { projectPath } from "../../scripts/bundle.ts";
import { createDatabase } from "../../worker.ts";
import { spawn } from "../support/process.ts";
import { Random } from "../support/random.ts";

const RULES = await Deno.readTextFile(projectPath("examples/authorisation/rules.lp"));
const HOUR = 3_600_000;

function clientOf(origin) {
  const ask = async (path, init) => {
    const response = await fetch(origin + path, init);
    return { status: response.status, ...await response.json() };
  };
  return {
    ask,
    get: (path, parameters) => ask(`${path}?${new URLSearchParams(parameters)}`),
    update: (body, query = "") => ask(`/update${query}`, { method: "POST", body: JSON.stringify(body) }),
  };
}

/** Only a request that says `?hurry` has a deadline that it can miss. */
async function withService(facts, use) {
  using database = await createDatabase(RULES, { facts, slice: 10 });
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => handle(request, database, request.url.endsWith("?hurry") ? 20 : HOUR),
  );
  await use(clientOf(`http://127.0.0.1:${server.addr.port}`), database);
}

const texts = (permissions) => permissions.map(({ user, action, item }) => `${user} ${action} ${item}`).sort();
const without = (list, others) => list.filter((item) => !others.includes(item));

async function freshPermissions(facts) {
  return (await solve(RULES, { facts })).answerSets[0].rows("can").map((row) => row.join(" ")).sort();
}

function afterUpdate(facts, { add = {}, remove = {} }) {
  return Object.fromEntries(
    Object.entries(facts).map(([table, rows]) => {
      const kept = rows.filter((row) => !remove[table]?.some((gone) => String(gone) === String(row)));
      return [table, [...kept, ...add[table] ?? []]];
    }),
  );
}

Deno.test("the service checks, lists, explains and updates", () =>
  withService(facts, async ({ get, update }, { notes }) => {
    equal(notes, []);
    const writing = { user: "bo", action: "write", item: "roadmap" };
    equal(await get("/check", writing), { status: 200, allowed: true });
    equal(texts((await get("/list", { user: "cy" })).permissions), ["cy read company", "cy read handbook"]);
    const granted = await get("/why", writing);
    ok(granted.allowed);
    match(granted.why, /grant\("design","editor","plans"\)/);

    const { revoked, ...rest } = await update({ add: { ban: [["bo", "roadmap"]] } });
    equal([texts(revoked), rest], [["bo read roadmap", "bo write roadmap"], { status: 200, granted: [] }]);
    const denied = await get("/why", writing);
    equal([denied.allowed, (await get("/check", writing)).allowed], [false, false]);
    match(denied.why, /ban\("bo","roadmap"\)/);
    equal((await get("/why", { ...writing, user: 'x"). can("' })).allowed, false);
  }));

Deno.test("concurrent requests get what fresh solves give, in some order of the updates", () => {
  const random = new Random(1);
  const [users, groups, items] = ["u", "g", "d"].map((prefix) => range(0, 5).map((i) => prefix + i));
  const holders = [...users, ...groups];
  const columns = {
    user: [users],
    member: [holders, groups],
    inside: [items, items],
    grant: [holders, ["viewer", "editor", "owner"], items],
    ban: [users, items],
  };
  const rowsOf = (table, count) => range(0, count).map(() => columns[table].map((values) => random.pick(values)));
  const sizes = { user: 6, member: 7, inside: 4, grant: 5, ban: 1 };
  let current = Object.fromEntries(Object.entries(sizes).map(([table, count]) => [table, rowsOf(table, count)]));
  const change = () => {
    const table = random.pick(Object.keys(columns));
    return { remove: { [table]: [random.pick(current[table])] }, add: { [table]: rowsOf(table, 1) } };
  };

  return withService(current, async ({ get, update }) => {
    let changed = 0;
    for (let round = 0; round < 25; round++) {
      const changes = [change(), change()];
      const asked = { user: random.pick(users), action: "read", item: random.pick(items) };
      const [reports, check, why, lists] = await Promise.all([
        Promise.all(changes.map((it) => update(it))),
        get("/check", asked),
        get("/why", asked),
        Promise.all(users.map((user) => get("/list", { user }))),
      ]);
      const stored = texts(
        (await Promise.all(users.map((user) => get("/list", { user })))).flatMap((it) => it.permissions),
      );

      const histories = [];
      for (const order of [[0, 1], [1, 0]]) {
        const facts = [current];
        for (const index of order) facts.push(afterUpdate(facts.at(-1), changes[index]));
        const states = await Promise.all(facts.map(freshPermissions));
        const expected = order.map((_, i) => [without(states[i + 1], states[i]), without(states[i], states[i + 1])]);
        if (order[0] === 0) changed += expected.filter((report) => report.flat().length > 0).length;
        const reported = order.map((index) => [texts(reports[index].granted), texts(reports[index].revoked)]);
        if (JSON.stringify([expected, states[2]]) === JSON.stringify([reported, stored])) {
          histories.push({ facts, states });
        }
      }
      ok(histories.length > 0, `round ${round}: no order of the updates gives their reports`);
      const states = histories.flatMap(({ states }) => states);
      for (const { allowed } of [check, why]) ok(states.some((state) => state.includes(texts([asked])[0]) === allowed));
      for (const [i, { permissions }] of lists.entries()) {
        const own = (state) => state.filter((text) => text.startsWith(`${users[i]} `));
        ok(states.some((state) => String(own(state)) === String(texts(permissions))), `round ${round}, ${users[i]}`);
      }

      // Two orders may give the same permissions from different facts. Repeating the updates settles which there are.
      for (const it of changes) {
        await update(it);
        current = afterUpdate(current, it);
      }
    }
    ok(changed > 10, `only ${changed} updates changed a permission`);
  });
});

Deno.test("an update that misses its deadline changes nothing", () =>
  withService(facts, async ({ get, update }) => {
    // This would give 2,000 users three permissions on each of 2,000 documents.
    const many = range(0, 2000);
    const add = {
      user: many.map((i) => [`u${i}`]),
      member: many.map((i) => [`u${i}`, "staff"]),
      inside: many.map((i) => [`d${i}`, "handbook"]),
      grant: [["staff", "owner", "handbook"]],
    };
    const before = await get("/list", { item: "handbook" });
    const [late, during] = await Promise.all([update({ add }, "?hurry"), get("/list", { item: "handbook" })]);
    equal([late.status, during, await get("/list", { item: "handbook" })], [503, before, before]);
  }));

Deno.test("faulty requests are refused, and change nothing", () =>
  withService(facts, async ({ ask, get, update }) => {
    const before = await get("/list", { user: "ann" });
    const refusals = [
      [404, ask("/")],
      [405, ask("/update")],
      [400, ask("/list")],
      [400, ask("/list?user=ann&user=bo")],
      [400, ask("/list?user=ann&acton=read")],
      [400, get("/check", { user: "ann", item: "plans" })],
      [400, get("/why", { user: "ann", action: "raed", item: "plans" })],
      [400, get("/list", { user: "x".repeat(201) })],
      [400, ask("/update", { method: "POST", body: "{" })],
      [413, ask("/update", { method: "POST", body: " ".repeat(2 ** 20 + 1) })],
      ...[
        null,
        { insert: {} },
        { add: [] },
        { add: { can: [["ann", "share", "company"]] } },
        { add: { ban: [["ann"]] } },
        { add: { ban: [["ann", 1]] } },
        { remove: { user: [["ann"]] }, add: { grant: [["ann", "admin", "company"]] } },
      ].map((body) => [400, update(body)]),
    ];
    const statuses = await Promise.all(refusals.map(async ([, response]) => (await response).status));
    equal(statuses, refusals.map(([status]) => status));
    equal(await get("/list", { user: "ann" }), before);
  }));

Deno.test("the manual's command starts the service", async () => {
  const [command] = /(?<=^deno )serve .*/m.exec(await Deno.readTextFile(projectPath("docs/services.md")));
  const child = spawn(Deno.execPath(), command.replace("8789", "0").split(" "), {
    cwd: projectPath(""),
    stdin: "null",
    stdout: "null",
  });
  const log = child.stderr.pipeThrough(new TextDecoderStream());
  try {
    let [text, origin] = ["", undefined];
    for await (const chunk of log.values({ preventCancel: true })) {
      origin = /http:\/\/[\d.:]+(?=\/)/.exec(text += chunk)?.[0];
      if (origin) break;
    }
    ok(origin, text);
    // The service's own deadline applies here, and a very busy machine may miss it.
    let answer;
    do answer = await clientOf(origin).get("/check", { user: "ann", action: "share", item: "roadmap" }); while (
      answer.status === 503
    );
    equal(answer, { status: 200, allowed: true });
  } finally {
    child.kill();
    await Promise.all([child.status, log.cancel()]);
  }
});
