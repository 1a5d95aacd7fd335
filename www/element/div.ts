export function div(className: string, ...children: Node[]): HTMLElement {
  const element = Object.assign(document.createElement("div"), { className });
  element.append(...children);
  // Preact passes a parent's registry on, and Chromium leaves it stale in another document.
  return Object.defineProperty(element, "customElementRegistry", { value: undefined });
}
