/** The playground in Chromium. `ASPA_UPDATE_DOCS=1` renews the README's screenshot. */
import { deepStrictEqual as equal, match, notDeepEqual, ok } from "node:assert";
import { projectPath } from "../../scripts/bundle.ts";
import { servePlayground } from "../../scripts/playground.ts";
import { launchChromium } from "../support/chromium.ts";

Deno.test({ name: "the playground", sanitizeOps: false, sanitizeResources: false }, async (test) => {
  const server = await servePlayground(0);
  const origin = `http://127.0.0.1:${server.addr.port}`;
  const browser = await launchChromium();
  try {
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    context.setDefaultTimeout(15_000);
    const strays = [];
    context.on(
      "request",
      (request) => /^data:/.test(request.url()) || request.url().startsWith(origin) || strays.push(request.url()),
    );
    context.on("weberror", (error) => strays.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && strays.push(message.text()));
    const page = await context.newPage();
    const shows = (selector, hasText, on = page) => on.locator(selector, { hasText }).first().waitFor();
    const texts = (selector) => page.locator(selector).allTextContents();
    const rows = () => page.locator("#tables tr").evaluateAll((rows) => rows.map(({ title }) => title.slice(4, -1)));
    const open = async (name, status) => {
      await page.selectOption("#examples", name);
      await shows("#status", status);
    };
    const solve = async (program, status = /answer set/) => {
      await page.locator(".cm-content").fill(program);
      await page.click("#solve");
      await shows("#status", status);
    };
    const ask = async (atom, expected) => {
      await page.fill("#atom", atom);
      await page.press("#atom", "Enter");
      await shows("#explanation", expected);
    };
    const drop = (name, text) =>
      page.locator(".cm-content").evaluate((target, [name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      }, [name, text]);
    await page.goto(origin);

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
      await shows(".guilty", "away(bob, 10).");
      match(await page.textContent("#explanation"), /away\(ann,9\)/);
    });

    await test.step("marks errors in the editor", async () => {
      await solve("a.\np(Oops) :- a.", "not solved");
      equal(await page.locator(".cm-lintRange-error").textContent(), "Oops");
      match(await page.locator("#problems:visible").textContent(), /Oops is unsafe/);
    });

    await test.step("shows the cost as it falls; Stop keeps the best, and the next run works", async () => {
      const crowd = "{ go }. { in(P,1..13) } = 1 :- P = 1..14, go. :- in(P,H), in(Q,H), P < Q. :~ not go. [1]";
      await solve(`${crowd} { x(1..9) }. :~ not x(I), I = 1..9. [1,I]`, "best cost so far 1");
      await shows("#costs", "→");
      await page.click("#stop");
      await shows("#status", /stopped: 1\+ answer sets, cost/);
      await solve("done.", /^1 answer set/);
      equal(await rows(), ["done"]);
    });

    await test.step("takes a dropped table, and puts it in the link", async () => {
      await solve("busy(P) :- staff_list(P,H), H > 30. #show busy/1.");
      await drop("Staff list.csv", "name;hours\r\nann;38\r\nbob;20\r\n");
      await shows("#tables td", "ann");
      await ask("busy(ann)", "staff_list.csv:2");
      await page.click("#share");
      const elsewhere = await browser.newPage();
      const link = await page.getAttribute("#notice a", "href");
      await elsewhere.goto(link);
      await shows("#tables td", "ann", elsewhere);
      await elsewhere.goto(link.slice(0, -20));
      await shows("#notice", "damaged", elsewhere);
      await elsewhere.close();
      await drop("staff_list.csv", "name,hours\nann,38\nbob\n");
      await shows("#problems", "staff_list.csv:3");
      await page.click("#files button");
    });

    await test.step("loses no text to an edited example, a reload, or another tab", async () => {
      await page.evaluate(() => {
        localStorage.clear();
        localStorage.setItem("aspa.draft", "old.");
      });
      await page.reload();
      await shows("#tables td", "old");
      for (const text of ["first.", "second."]) {
        await open("queens.lp", /answer set/);
        await solve(text);
      }
      const other = await context.newPage();
      await other.goto(origin);
      await shows("#tables td", "second", other);
      await other.locator(".cm-content").fill("second. third.");
      await other.close();
      await solve("second. fourth.");
      await page.reload();
      await shows("#tables td", "fourth");
      const kept = [];
      for (const name of ["your own", ...await texts("optgroup[label='Your drafts'] option")]) {
        await open(name, /answer set/);
        kept.push(await page.textContent(".cm-content"));
      }
      equal(kept, ["old.", "first.", "second. third.", "second. fourth."]);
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

    await test.step("fits a phone", async () => {
      await page.setViewportSize({ width: 375, height: 700 });
      for (
        const [name, last] of [["colouring.lp", "details svg"], ["meetings.lp", ".guilty"], ["party.lp", ".rejected"]]
      ) {
        await open(name, /answer set/);
        await shows(last, /./);
        const overflows = (elements) => elements.some((element) => element.scrollWidth > element.clientWidth);
        equal(await page.locator("html, #results").evaluateAll(overflows), false, name);
      }
    });

    await test.step("loads nothing from elsewhere, and logs no error", () => equal(strays, []));
  } finally {
    await browser.close();
    await server.shutdown();
  }
});
