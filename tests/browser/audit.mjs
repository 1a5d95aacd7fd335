import assert from "node:assert/strict";
import axe from "axe-core";
import { settled } from "./support.mjs";

/** Fails if axe finds a violation, or if the page overflows sideways. `state` names the screen. */
export async function audit(page, state) {
  await settled(page);
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const found = await page.evaluate(async () => {
    const { violations } = await axe.run({ rules: { "target-size": { enabled: true } } });
    const wide = [
      document.documentElement,
      ...document.querySelectorAll("main, header, dialog, [role=tabpanel]"),
    ];
    return [
      ...violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      ),
      ...wide
        .filter((box) => box.scrollWidth > box.clientWidth)
        .map((box) => `${box.tagName} overflows`),
    ];
  });
  assert.deepEqual(found, [], state);
}
