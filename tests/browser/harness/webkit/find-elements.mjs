/**
 * Runs in the page, so it may use nothing from outside its own body. Each of a locator's steps
 * narrows the elements that the step before it has found. As in Playwright, a search enters shadow
 * trees.
 */
export function findElements(steps, scope = document) {
  const ROLES = {
    button: "button:not([role])",
    checkbox: "[type=checkbox]",
    combobox: "select",
    dialog: "dialog",
    radio: "[type=radio]",
    searchbox: "[type=search]",
    slider: "[type=range]",
    spinbutton: "[type=number]",
  };

  const descendants = (parent) =>
    [...parent.querySelectorAll("*")].flatMap((element) =>
      element.shadowRoot ? [element, ...descendants(element.shadowRoot)] : [element],
    );
  const labelOf = (element) => element.ariaLabel ?? element.labels?.[0]?.textContent;
  const nameOf = (node) =>
    labelOf(node) ?? node.nodeValue ?? [...node.childNodes].map(nameOf).join("");
  const matches = (text, pattern) => new RegExp(...pattern).test(text.replace(/\s+/g, " ").trim());

  function isWanted(element, { selector, has, role, name, label, text }) {
    if (selector)
      return element.matches(selector) && (!has || findElements(has, element).length > 0);
    if (label) return matches(labelOf(element) ?? "", label);
    if (text) {
      const hasText = ({ textContent }) => matches(textContent, text);
      return hasText(element) && ![...element.children].some(hasText);
    }
    const hasRole = element.role === role || (role in ROLES && element.matches(ROLES[role]));
    if (!hasRole || !element.checkVisibility()) return false;
    return !name || matches(nameOf(element), name);
  }

  function narrow(found, step) {
    if ("index" in step) return found.slice(step.index, step.index + 1);
    if (step.isVisible) return found.filter((element) => element.checkVisibility());
    return found.flatMap(descendants).filter((element) => isWanted(element, step));
  }

  return steps.reduce(narrow, [scope]);
}
