// Real key presses and mouse events, as WebDriver's actions.

/** WebDriver's codes for the keys that have no character. */
const KEYS = {
  Tab: "\uE004",
  Enter: "\uE006",
  Shift: "\uE008",
  ControlOrMeta: "\uE009",
  Escape: "\uE00C",
  Space: "\uE00D",
  End: "\uE010",
  Home: "\uE011",
  ArrowLeft: "\uE012",
  ArrowUp: "\uE013",
  ArrowRight: "\uE014",
  ArrowDown: "\uE015",
  Delete: "\uE017",
};

export class Keyboard {
  #session;

  constructor(session) {
    this.#session = session;
  }

  /** Takes one key, or a chord such as `Shift+ArrowLeft`. */
  press(chord) {
    const values = chord.split(/\+(?=.)/).map((key) => KEYS[key] ?? key);
    const actions = [
      ...values.map((value) => ({ type: "keyDown", value })),
      ...values.toReversed().map((value) => ({ type: "keyUp", value })),
    ];
    return this.#session.send("POST", "/actions", {
      actions: [{ type: "key", id: "keyboard", actions }],
    });
  }
}

export class Mouse {
  #session;

  constructor(session) {
    this.#session = session;
  }

  move(x, y) {
    return this.#perform({ type: "pointerMove", x: Math.floor(x), y: Math.floor(y), duration: 0 });
  }

  down() {
    return this.#perform({ type: "pointerDown", button: 0 });
  }

  up() {
    return this.#perform({ type: "pointerUp", button: 0 });
  }

  async click(x, y) {
    await this.move(x, y);
    await this.down();
    await this.up();
  }

  #perform(action) {
    return this.#session.send("POST", "/actions", {
      actions: [{ type: "pointer", id: "mouse", actions: [action] }],
    });
  }
}
