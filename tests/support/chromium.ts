import { chromium } from "playwright-core";
import { run } from "../../scripts/bundle.ts";

/** From `CHROMIUM` or the PATH. */
export async function launchChromium() {
  const executablePath = Deno.env.get("CHROMIUM") ?? (await run("sh", ["-c", "command -v chromium"])).trim();
  return await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
