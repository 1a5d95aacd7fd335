export function div(className: string, ...children: Node[]): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  element.append(...children);
  // Hide `customElementRegistry` from Preact, which would pass it to the children that it creates.
  // In Chromium that property is out of date once the element has moved to another document.
  return Object.defineProperty(element, "customElementRegistry", { value: undefined });
}
