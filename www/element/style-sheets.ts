/**
 * Parsed style sheets, by document and then by their CSS text. Elements can share a sheet only
 * within one document.
 */
const shared = new WeakMap<Document, Map<string, CSSStyleSheet>>();

/**
 * A shadow tree's style sheets. They are adopted style sheets, since a strict
 * Content-Security-Policy blocks <style> elements.
 */
export class StyleSheets {
  readonly #root: ShadowRoot;
  readonly #common = new Set<string>();
  #own = "";

  constructor(root: ShadowRoot) {
    this.#root = root;
  }

  /** Adds sheets that are shared with other elements. */
  add(...texts: string[]): void {
    for (const text of texts) this.#common.add(text);
    this.#adopt();
  }

  /**
   * Sets this element's own rules, which come last. Also restores all the sheets if a move to
   * another document has dropped them.
   */
  setOwn(text: string): void {
    if (text === this.#own && this.#root.adoptedStyleSheets.length > 0) return;
    this.#own = text;
    this.#adopt();
  }

  #adopt(): void {
    const { ownerDocument } = this.#root;
    const view = ownerDocument.defaultView;
    if (!view) return;
    const parse = (text: string) => {
      const sheet = new view.CSSStyleSheet();
      sheet.replaceSync(text);
      return sheet;
    };
    const sheets = shared.get(ownerDocument) ?? new Map<string, CSSStyleSheet>();
    shared.set(ownerDocument, sheets);
    const common = [...this.#common].map((text) => {
      const sheet = sheets.get(text) ?? parse(text);
      sheets.set(text, sheet);
      return sheet;
    });
    this.#root.adoptedStyleSheets = [...common, parse(this.#own)];
  }
}
