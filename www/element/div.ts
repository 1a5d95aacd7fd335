export function div(className: string, ...children: Node[]): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  element.append(...children);
  // Hide the registry from Preact, which would pass it to the children that it creates. Chromium
  // leaves the registry stale after the element moves to another document.
  return Object.defineProperty(element, "customElementRegistry", { value: undefined });
}
