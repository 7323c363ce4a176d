/** The playground in Chromium, from `CHROMIUM` or the PATH. `ASPA_UPDATE_DOCS=1` renews the README's screenshot. */
import { deepStrictEqual as equal, match } from "node:assert";
import { chromium } from "playwright-core";
import { projectPath, run } from "../../scripts/bundle.ts";
import { servePlayground } from "../../scripts/playground.ts";
import { pigeons } from "../support/solving.ts";

Deno.test({ name: "the playground", sanitizeOps: false, sanitizeResources: false }, async (test) => {
  const executablePath = Deno.env.get("CHROMIUM") ?? (await run("sh", ["-c", "command -v chromium"])).trim();
  const server = await servePlayground(0);
  const origin = `http://127.0.0.1:${server.addr.port}`;
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 560 } });
    const strays = [];
    page.on(
      "request",
      (request) => request.url().startsWith(origin) || request.url().startsWith("data:") || strays.push(request.url()),
    );
    page.on("pageerror", (error) => strays.push(error.message));
    page.on("console", (message) => message.type() === "error" && strays.push(message.text()));
    const status = (name) => page.locator(`#${name} [role=status]`);
    const solve = async (program) => {
      await page.locator(".cm-content").fill(program);
      await page.click("#solve");
    };
    const derivationOf = async (selector, expected) => {
      await page.click(selector);
      await page.locator("#derivation", { hasText: expected }).waitFor();
      return page.textContent("#derivation");
    };
    await page.goto(origin);

    await test.step("shows the three semantics side by side", async () => {
      await page.locator("#naive li.rejected").waitFor();
      equal(await page.locator("[role=status]").allTextContents(), ["1 answer set", "1 answer set", "2 answer sets"]);
      match(
        await derivationOf("#naive li.rejected button", "no answer set"),
        /Nothing derives: bonus earns\(bonus,25\)/,
      );
    });

    await test.step("a click on an atom gives its derivation", async () => {
      await page.selectOption("#examples", "average.lp");
      await page.locator("#naive li.rejected", { hasText: "member(eve)" }).waitFor();
      match(await derivationOf("#fixpoint button:text('member(cy)')", "member(cy) is true"), /#avg.*gives 15\/2/);
      if (Deno.env.get("ASPA_UPDATE_DOCS")) await page.screenshot({ path: projectPath("docs/playground.png") });
    });

    await test.step("marks errors in the editor", async () => {
      await solve("a.\np(Oops) :- a.");
      equal(await page.locator(".cm-lintRange-error").textContent(), "Oops");
      match(await page.locator("#problems:visible").textContent(), /Oops is unsafe/);
    });

    await test.step("Stop ends a long run, and the next one works", async () => {
      await solve(pigeons(14));
      await status("naive").filter({ hasText: "solving" }).waitFor();
      await page.click("#stop");
      await status("naive").filter({ hasText: "stopped: 0+" }).waitFor();
      await solve("done.");
      await page.locator("#fixpoint button:text('done')").waitFor();
    });

    await test.step("the user's text stays text, and survives a reload", async () => {
      const atom = 'p("<img src=x onerror=alert(1)>")';
      await solve(`${atom}.`);
      await derivationOf("#fixpoint button:has-text('onerror')", atom);
      equal(await page.locator("#results img").count(), 0);
      await page.reload();
      equal(await page.textContent("#fixpoint button"), atom);
    });

    await test.step("loads nothing from elsewhere, and logs no error", () => equal(strays, []));
  } finally {
    await browser.close();
    await server.shutdown();
  }
});
