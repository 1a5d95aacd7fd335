// The part of Playwright's `Locator` that the tests of the main paths call.

import { eventually } from "../../../waiting.mjs";
import { findElements } from "./find-elements.mjs";

/** A page or a locator: something in which elements can be looked for. */
export class Scope {
  locator(selector, { has } = {}) {
    return this.narrowed({ selector, has: has?.steps });
  }

  getByRole(role, { name, exact } = {}) {
    return this.narrowed({ role, name: patternOf(name, exact) });
  }

  getByLabel(label) {
    return this.narrowed({ label: patternOf(label) });
  }

  getByText(text, { exact } = {}) {
    return this.narrowed({ text: patternOf(text, exact) });
  }
}

/**
 * The arguments of a `RegExp` that matches as Playwright does: any part in any case, unless
 * `exact`.
 */
function patternOf(text, exact = false) {
  if (text === undefined) return undefined;
  if (text instanceof RegExp) return [text.source, text.flags];
  const escaped = text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return exact ? [`^${escaped}$`, ""] : [escaped, "i"];
}

export class Locator extends Scope {
  #page;
  steps;

  constructor(page, steps) {
    super();
    this.#page = page;
    this.steps = steps;
  }

  narrowed(step) {
    return new Locator(this.#page, [...this.steps, step]);
  }

  visible() {
    return this.narrowed({ isVisible: true });
  }

  first() {
    return this.nth(0);
  }

  nth(index) {
    return this.narrowed({ index });
  }

  evaluateAll(script, argument) {
    const onElements = `(steps, argument) => (${script})((${findElements})(steps), argument)`;
    return this.#page.evaluate(onElements, this.steps, argument);
  }

  /** Waits until exactly one element matches. */
  async evaluate(script, argument) {
    const onElement = `async (elements, argument) => {
      if (elements.length > 1) throw new Error(elements.length + " elements match");
      return elements.length === 1 && { result: await (${script})(elements[0], argument) };
    }`;
    const { result } = await this.#until(() => this.evaluateAll(onElement, argument));
    return result;
  }

  count() {
    return this.evaluateAll((elements) => elements.length);
  }

  allInnerTexts() {
    // biome-ignore lint/performance/useDomNodeTextContent: the tests want the text as it is rendered.
    return this.evaluateAll((elements) => elements.map(({ innerText }) => innerText));
  }

  allTextContents() {
    return this.evaluateAll((elements) => elements.map(({ textContent }) => textContent));
  }

  inputValue() {
    return this.evaluate(({ value }) => value);
  }

  isVisible() {
    return this.evaluateAll((elements) => elements.some((element) => element.checkVisibility()));
  }

  boundingBox() {
    return this.evaluate((element) => element.getBoundingClientRect());
  }

  waitFor({ state = "visible" } = {}) {
    const looks = {
      visible: () => this.isVisible(),
      attached: () => this.count(),
      detached: async () => (await this.count()) === 0,
    };
    return this.#until(looks[state]);
  }

  /** Waits until the element is enabled, not covered and not moving. */
  async hover({ position } = {}) {
    const pointOn = async (element, position) => {
      element.scrollIntoView({ block: "nearest" });
      const box = element.getBoundingClientRect();
      await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
      if (JSON.stringify(box) !== JSON.stringify(element.getBoundingClientRect())) return false;
      const x = box.x + (position?.x ?? box.width / 2);
      const y = box.y + (position?.y ?? box.height / 2);
      const isOnTop = element.contains(element.getRootNode().elementFromPoint(x, y));
      return isOnTop && !element.disabled && [x, y];
    };
    await this.#page.mouse.move(...(await this.#until(() => this.evaluate(pointOn, position))));
  }

  /** If the layout shifts under the pointer, the stray click is swallowed and tried again. */
  async click(options) {
    await this.#until(async () => {
      await this.hover(options);
      await this.evaluate(guardClick);
      await this.#page.mouse.down();
      await this.#page.mouse.up();
      return this.#page.evaluate(() => endClickGuard());
    });
  }

  async press(key) {
    await this.evaluate((element) => element.focus());
    await this.#page.keyboard.press(key);
  }

  async pressSequentially(text) {
    for (const key of text) await this.press(key);
  }

  fill(value) {
    return this.evaluate((field, value) => {
      field.focus();
      field.value = value;
      for (const type of ["input", "change"])
        field.dispatchEvent(new Event(type, { bubbles: true }));
    }, value);
  }

  /** Takes an option's value or label, or `{ label }`. */
  async selectOption(choice) {
    const matchingValues = ({ options }, wanted) =>
      [...options]
        .filter(({ value, label }) => [value, label].includes(wanted))
        .map(({ value }) => value);
    const [value] = await this.#until(async () => {
      const values = await this.evaluate(matchingValues, choice.label ?? choice);
      return values.length > 0 && values;
    });
    await this.fill(value);
  }

  #until(look) {
    return eventually(JSON.stringify(this.steps), look);
  }
}

/**
 * Runs in the page. Stops mouse events that miss `element`. `endClickGuard` returns whether a click
 * hit it.
 */
function guardClick(element) {
  const guard = new AbortController();
  let hasHit = false;
  const check = (event) => {
    if (hasHit) return;
    if (event.composedPath().includes(element)) {
      hasHit = event.type === "click";
    } else {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  };
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    addEventListener(type, check, { capture: true, signal: guard.signal });
  }
  window.endClickGuard = () => {
    guard.abort();
    return hasHit;
  };
}
