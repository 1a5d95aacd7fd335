// Keeps the focus on the picture, the glyphs or the gallery, so that the keyboard shortcuts work as
// the help describes.

/**
 * The controls that keep the focus after a click. Tabs and rows use the arrow keys themselves, and
 * a menu or a dialog needs the focus while it is open.
 */
const KEEPS_FOCUS = "[role=tab], .row, [aria-haspopup], dialog *";

export function focusMainView(): void {
  document
    .querySelector<HTMLElement>(".viewer :is(.canvas-holder, .grid), .gallery:not([inert]) .grid")
    ?.focus({ preventScroll: true, focusVisible: false });
}

/**
 * Returns the focus to the main view after a control is used with the pointer. A control that is
 * used with the keyboard keeps the focus.
 */
export function returnFocusAfterClicks(): void {
  let isPointerInUse = false;
  const notePointer = ({ type }: Event) => {
    isPointerInUse = type === "pointerdown";
  };
  const returnFocusFrom = (selector: string) => (event: Event) => {
    const control = event.target instanceof Element && event.target.closest(selector);
    if (isPointerInUse && control && !control.matches(KEEPS_FOCUS)) focusMainView();
  };
  addEventListener("pointerdown", notePointer, { capture: true });
  addEventListener("keydown", notePointer, { capture: true });
  addEventListener("click", returnFocusFrom("button"));
  addEventListener("change", returnFocusFrom("select"));
}
