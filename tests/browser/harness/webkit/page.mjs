// The part of Playwright's `Page` that the tests of the main paths call, on WebDriver. It has no
// routes, clock, file chooser or service workers. The only context option is `reducedMotion`.

import { eventually } from "../../../waiting.mjs";
import { Keyboard, Mouse } from "./input.mjs";
import { Locator, Scope } from "./locator.mjs";

export class Page extends Scope {
  #session;

  constructor(session) {
    super();
    this.#session = session;
    this.keyboard = new Keyboard(session);
    this.mouse = new Mouse(session);
  }

  goto(url) {
    return this.#session.send("POST", "/url", { url });
  }

  reload() {
    return this.#session.send("POST", "/refresh", {});
  }

  title() {
    return this.#session.send("GET", "/title");
  }

  async setViewportSize({ width, height }) {
    const frame = await this.evaluate(() => [outerWidth - innerWidth, outerHeight - innerHeight]);
    const rect = { x: 0, y: 0, width: width + frame[0], height: height + frame[1] };
    await this.#session.send("POST", "/window/rect", rect);
  }

  async setInputFiles(selector, paths) {
    const search = { using: "css selector", value: selector };
    const [id] = Object.values(await this.#session.send("POST", "/element", search));
    await this.#session.send("POST", `/element/${id}/value`, { text: paths.join("\n") });
  }

  /** Arguments and results travel as JSON. */
  async evaluate(script, ...args) {
    const body = `
      const done = arguments[arguments.length - 1];
      Promise.resolve()
        .then(() => (${script})(...[...arguments].slice(0, -1)))
        .then((result) => done({ json: JSON.stringify(result) }), (error) => done({ failure: String(error) }));`;
    const { json, failure } = await this.#session.send("POST", "/execute/async", {
      script: body,
      args,
    });
    if (failure) throw new Error(failure);
    return json ? JSON.parse(json) : undefined;
  }

  waitForFunction(script, argument) {
    return eventually(`${script}`, () => this.evaluate(script, argument));
  }

  narrowed(step) {
    return new Locator(this, [step]);
  }

  $eval(selector, script, argument) {
    return this.locator(selector).first().evaluate(script, argument);
  }

  $$eval(selector, script, argument) {
    return this.locator(selector).evaluateAll(script, argument);
  }

  textContent(selector) {
    return this.$eval(selector, (element) => element.textContent);
  }

  getAttribute(selector, name) {
    return this.$eval(selector, (element, name) => element.getAttribute(name), name);
  }

  isVisible(selector) {
    return this.locator(selector).isVisible();
  }
}
