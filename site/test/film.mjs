// Makes the README's animation with the element's `record`, from the built site: ./build.sh film

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch, root, serve, WITHOUT_WEBGL } from "./harness.mjs";

const [site, browser] = await Promise.all([serve(), launch()]);
try {
  const page = await browser.newPage();
  await page.addInitScript(WITHOUT_WEBGL);
  await page.goto(`${site.url}embed.html?${process.argv[2] ?? "preset=crowd&view=floor&layers=plain"}&theme=light`);
  const address = await page.locator("flow-time").evaluate(async (element) => {
    const reader = new FileReader();
    reader.readAsDataURL(await element.record({ format: "gif", width: 800, seconds: 10 }));
    return new Promise((resolve) => reader.addEventListener("load", () => resolve(reader.result)));
  });
  const gif = Buffer.from(address.split(",")[1], "base64");
  writeFileSync(join(root, "docs/swarm.gif"), gif);
  console.log(`Wrote docs/swarm.gif, ${gif.length} bytes.`);
} finally {
  site.close();
  await browser.close();
}
