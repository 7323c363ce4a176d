/** Solving in the playground, and its tables. `ASPA_UPDATE_DOCS=1` renews the README's screenshot. */
import { deepStrictEqual as equal, match, notDeepEqual, ok } from "node:assert";
import { projectPath } from "../../scripts/bundle.ts";
import { inAnyWeather } from "../support/solving.ts";
import { testPlayground } from "./playground_page.ts";

testPlayground("the playground's results", async (test, { page, shows, texts, rows, open, solve, ask, type, drop }) => {
  await test.step("shows an optimum as a table and a picture, in one column", async () => {
    await shows("#status", /optimal answer sets, cost/);
    await shows("#tables svg text", "depot");
    equal([await page.locator("#tables tr").count(), await page.locator("#tables svg .edge").count()], [9, 9]);
    const first = await rows();
    await page.click("#next");
    await shows("#pager", "2 of");
    notDeepEqual(await rows(), first);
    equal(await page.isVisible("#comparison"), false);
    await shows("#tables svg text", "depot");
    if (Deno.env.get("ASPA_UPDATE_DOCS")) await page.screenshot({ path: projectPath("docs/playground.png") });
  });

  await test.step("solves each of a dozen examples without a note", async () => {
    const names = await texts("#examples option");
    ok(names.length >= 12);
    for (const name of names) {
      await open(name, /answer set/);
      equal(await texts("#notes"), [""], name);
    }
  });

  await test.step("shows the values of integer variables, once, and highlights theory atoms", async () => {
    await open("workshop.lp", /optimal answer sets?, cost 210/);
    await shows("#tables h3", "integer variables");
    await solve("#show a/0. a. &diff{ x - y } >= 7. &diff{ 0 - y } <= -2.", "1 answer set");
    equal(await texts("#tables td"), ["x", "9", "y", "2", "a"]);
    const colourOf = (text) =>
      page.locator(".cm-line span", { hasText: text }).first().evaluate((span) => getComputedStyle(span).color);
    equal(await colourOf("&diff"), await colourOf("#show"));
  });

  await test.step("shows the three semantics where they differ", async () => {
    await open("self_support.lp", "1 answer set");
    await shows("#naive li.rejected", "nothing derives bonus earns(bonus,25)");
    equal(await texts("#columns p"), ["1 answer set", "1 answer set", "2 answer sets"]);
  });

  await test.step("says why, why not and why there is no answer, and marks the lines", async () => {
    await open("average.lp", "1 answer set");
    await page.click("tr[title='Why member(cy)?']");
    await shows("#explanation", /member\(cy\) is true[^]*#avg.*gives 15\/2/);
    await solve("{ tea; cake }.\nlate.\nhungry.\n:- tea, late.");
    await ask("tea", "is false in every answer set");
    equal(await texts(".guilty"), ["late.", ":- tea, late."]);
    await open("meetings.lp", "no answer set");
    await shows(".guilty", "away(bob,10).");
    match(await page.textContent("#explanation"), /away\(ann,9\)/);
  });

  await test.step("shows a declared table as it is written, downloads it, and notes a mistake", async () => {
    const bill = '#table bill(item: string, total: decimal(2), due: date). bill("=Tea",1250,#date(2027-01-09)).';
    await solve(`${bill} size(small). :- size(smal). #show bill/3.`, "1 answer set");
    await shows("#notes", "did you mean small");
    equal([await texts("#tables th"), await texts("#tables td")], [["item", "total", "due"], [
      "=Tea",
      "12.50",
      "2027-01-09",
    ]]);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#tables .download")]);
    equal(download.suggestedFilename(), "bill.csv");
    equal(await Deno.readTextFile(await download.path()), "item,total,due\n'=Tea,12.50,2027-01-09\n");
    await page.click("#tables tbody tr");
    await shows("#explanation", 'bill("=Tea",12.50,2027-01-09) is true');
  });

  await test.step("marks errors in the editor", async () => {
    await solve("a.\np(Oops) :- a.", "not solved");
    equal(await page.locator(".cm-lintRange-error").textContent(), "Oops");
    match(await page.locator("#problems:visible").textContent(), /Oops is unsafe/);
  });

  await test.step("shows the cost as it falls; Stop keeps the best, and the next run works", async () => {
    const crowd = inAnyWeather(
      "{ go }. { in(P,1..13) } = 1 :- P = 1..14, go. :- in(P,H), in(Q,H), P < Q. :~ not go. [1]",
    );
    await solve(`${crowd} { x(1..9) }. :~ not x(I), I = 1..9. [1,I]`, "best cost so far 1");
    await shows("#costs", /→ 1; at least 0, a gap of 100%/);
    match(await page.locator("#costs .bound").getAttribute("points"), /100,22$/);
    await page.click("#stop");
    await shows("#status", /stopped: 1\+ answer sets, cost/);
    await solve("done.", /^1 answer set/);
    equal(await rows(), ["done"]);
  });

  await test.step("the user's text stays text", async () => {
    const text = '"<img src=x onerror=alert(1)> &amp; \\\\N"';
    await solve(`edge(${text},b).`);
    await shows("#tables svg text", text);
    await page.click("#tables tr");
    await shows("#explanation", text);
    equal(await page.locator("#results img").count(), 0);
  });

  await test.step("holds only the rows in view of 100,000 atoms", async () => {
    await solve("p(1..1000,1..100).");
    await shows("#tables h3", "100 of 100,000");
    await page.fill("#filter", "(777,7");
    await shows("#tables h3", /p\/2 11$/);
    equal((await rows())[0], "p(777,7)");
  });

  await test.step("shows every row, predicate and note", async () => {
    await solve("p(1..22501).");
    for (const shown of ["500", "2,500", "12,500", "22,500"]) {
      await page.click("#tables .more");
      await shows("#tables h3", ` ${shown} of 22,501`);
    }
    await page.click("#tables .more");
    await shows("#tables h3", /^p\/1 22,501$/);
    equal(await rows(), Array.from({ length: 22_501 }, (_, i) => `p(${i + 1})`));
    await solve(Array.from({ length: 130 }, (_, i) => `p${100 + i}(1).`).join(" "));
    await page.click("text=More predicates (30 not shown)");
    await shows("#tables h3", "p229/1");
    equal([(await rows()).length, await page.isVisible("#more-tables")], [130, false]);
    await solve([..."bcdefghi"].map((name) => `a :- ${name}.`).join("\n"));
    equal((await page.textContent("#notes")).match(/: note: /g).length, 8);
  });

  await test.step("finds more answer sets, or as many as are asked for", async () => {
    await solve("{ p(1..30) } = 1.", "20+ answer sets");
    const seen = [];
    for (let answer = 1; answer <= 30; answer++) {
      await shows("#pager span", new RegExp(`^${answer} of`));
      seen.push(...await rows());
      if (answer < 30) await page.click(answer === 20 ? "#more-answers" : "#next");
    }
    equal([new Set(seen).size, await texts("#status"), await page.isVisible("#more-answers")], [
      30,
      ["30 answer sets"],
      false,
    ]);
    await page.fill("#answers", "0");
    await solve("{ p(1..10) }.", "1,024 answer sets");
    await page.fill("#answers", "20");
  });

  await test.step("takes constants, and names them and no flags in its hints", async () => {
    await solve("#const n = 1. p(n,m,s).");
    await page.fill("#constants", 'n=2+3, m = f(1, 2) s="a, b=c"');
    await page.press("#constants", "Enter");
    await shows("#tables td", "f(1,2)");
    equal(await rows(), ['p(5,f(1,2),"a, b=c")']);
    await page.fill("#constants", "n");
    await page.press("#constants", "Enter");
    await shows("#problems", "Constants:1");
    await page.click("#new");
    for (const program of ["p(X) :- not q(X).", "p(1..4000000).", "#script (python) x #end."]) {
      await solve(program, "not solved");
      match(await page.textContent("#problems"), /^(?![^]*--[a-z])[^]*hint: /, program);
    }
    await solve("p(@f(1)).");
    await shows("#notes", "hint: the playground runs no functions");
    await type("#include <incmode>. #program check(t). :- query(t).");
    await page.click("#solve");
    await page.click("#stop");
    await shows("#notes", "under Constants, as in imax=5");
    await solve('p(X,"--max-ground").', "not solved");
    match(await page.textContent("#problems"), /"--max-ground"/);
    await type("");
    await drop({ "1st.csv": "a\n1\n" });
    await shows("#problems", '"Rows are facts of"');
    await page.click("#new");
  });

  await test.step("sorts rows by step or by any column, and filters as one types", async () => {
    await open("jugs.lp", "at step 6");
    equal((await rows()).map((atom) => atom.at(-2)).join(""), "123456");
    await solve("at(b,1,7). at(c,10,3). at(a,2,5). :- at(_,T,_), T < 0.");
    equal(await rows(), ["at(b,1,7)", "at(a,2,5)", "at(c,10,3)"]);
    await page.selectOption("#tables select", "by column 3");
    await shows("#tables tr:first-child", "c103");
    equal(await rows(), ["at(c,10,3)", "at(a,2,5)", "at(b,1,7)"]);
    await solve('p(1,2). p(2,1). q("a b",1). q("ab",1).');
    for (const [filter, atom] of [["p(1, 2)", "p(1,2)"], ['q( "a b", 1).', 'q("a b",1)'], ["p (2 ,1).", "p(2,1)"]]) {
      await page.fill("#filter", filter);
      await page.waitForFunction((atom) => document.querySelector("#tables tr:only-child")?.title.includes(atom), atom);
      equal(await rows(), [atom]);
    }
  });

  await test.step("explains the answer on the screen, with its hidden atoms, costs and steps", async () => {
    await solve(
      `price(bus,2). price(train,5). price(taxi,20). { take(M) : price(M,_) } = 1. arrive :- take(_).
    #minimize{ P : take(M), price(M,P) }. #show arrive/0.`,
      "cost 2",
    );
    await ask("take(bus)", "take(bus) is true in this answer set");
    await ask("", /take\(bus\)[^]*It costs 2\./);
    await solve("{ bus; train } = 1. arrive :- bus. arrive :- train. #show arrive/0.", "2 answer sets");
    await ask("arrive", "In one answer set");
    const causes = [/\n +(bus|train) +\[chosen/.exec(await page.textContent("#explanation"))[1]];
    await page.click("#next");
    await shows("#pager", "2 of");
    await ask("arrive", "In one answer set");
    causes.push(/\n +(bus|train) +\[chosen/.exec(await page.textContent("#explanation"))[1]);
    equal(causes.sort(), ["bus", "train"]);
    await open("picnic.lp", "cost -27");
    await ask("take(melon)", "with it costs -25, and this one costs -27");
    await open("jugs.lp", "at step 6");
    await page.click("#tables tr");
    await shows("#explanation", "do(fill(big),1) is true in this answer set");
    await ask("level(big,4,5)", "It is false in every answer set");
    await page.fill("#constants", "imax=3");
    await page.click("#solve");
    await shows("#explanation", "The program has no answer set");
    await page.fill("#constants", "imax=12");
    await ask("query(6)", "query(6) is true");
    await page.click("#new");
  });

  await test.step("has a button for what an explanation leaves out", async () => {
    await solve("p(1..30). :~ p(X). [X,X]");
    await ask("", "Lists are cut short.");
    await page.click("#full");
    await shows("#explanation", /Costs:(\n +\d+ .*){30}$/);
    equal(await page.isVisible("#full"), false);
  });

  await test.step("says when results are out of date, and answers questions about the edited program", async () => {
    await solve("late.\ntired :- late.");
    await ask("tired", "tired is true");
    await type("early.\ntired :- late.");
    await shows("#stale", "Out of date");
    equal([await page.isVisible("#explanation"), await texts(".guilty")], [false, []]);
    await type("late.\ntired :- late.");
    equal(await page.isVisible("#stale"), false);
    await type("early.\ntired :- late.");
    await ask("tired", "tired is false");
    equal([await page.isVisible("#stale"), await rows()], [false, ["early"]]);
    await page.fill("#constants", "n=1");
    await shows("#stale", "Out of date");
  });

  await test.step("completes names, describes them, and formats", async () => {
    const lines = () => texts(".cm-line");
    await type("% Who is on duty.\nworks(Who,Day):-free(Who,Day).\n:- ");
    await page.keyboard.type("wor");
    await page.locator(".cm-tooltip-autocomplete li", { hasText: "works(Who,Day)" }).click();
    await page.keyboard.type("ann");
    await page.click("#format");
    await shows("#notice", /Not formatted: .*:3:\d+: error/);
    await page.locator(".cm-content").press("ControlOrMeta+End");
    await page.keyboard.type(".");
    await page.keyboard.press("Shift+Alt+F");
    await shows(".cm-line", "works(Who,Day) :- free(Who,Day).");
    equal(await lines(), ["% Who is on duty.", "works(Who,Day) :- free(Who,Day).", ":- works(ann,Day).", ""]);
    await page.locator(".cm-line").nth(1).hover({ position: { x: 20, y: 8 } });
    await shows(".about", "Who is on duty.");
  });

  await test.step("fits a phone", async () => {
    await page.setViewportSize({ width: 375, height: 700 });
    for (
      const [name, last] of [["colouring.lp", "details svg"], ["meetings.lp", ".guilty"], ["party.lp", ".rejected"], [
        "tutorial",
        "#tables td",
      ]]
    ) {
      await open(name, /answer set/);
      await shows(last, /./);
      const overflows = (elements) => elements.some((element) => element.scrollWidth > element.clientWidth);
      equal(await page.locator("html, #results").evaluateAll(overflows), false, name);
    }
  });
});
