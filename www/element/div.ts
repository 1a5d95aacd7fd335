export function div(className: string, ...children: Node[]): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  element.append(...children);
  // Preact passes a parent's registry on, and Chromium leaves it stale in another document.
  return Object.defineProperty(element, "customElementRegistry", { value: undefined });
}
