import { after } from "node:test";
import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/setup/tools.js";

export const LAUNCH = {
  executablePath: findChromium(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
};

/** One Chromium for all the tests of a file. */
export async function launch() {
  const browser = await chromium.launch(LAUNCH);
  after(() => browser.close());
  return browser;
}

/** What the page throws, logs as an error, or has refused by its policy. A failed request is not counted. */
export function complaintsOf(page) {
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on(
    "console",
    (message) =>
      message.type() === "error" &&
      !/Failed to load resource|CORS policy/.test(message.text()) &&
      complaints.push(message.text()),
  );
  return complaints;
}
