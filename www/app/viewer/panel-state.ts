import { batch, computed, type Signal, signal } from "@preact/signals";
import { isCompact } from "../kit/compact.ts";

/**
 * The "tools": panels that are switched on and off. Each changes the picture only while it is on.
 */
export const TOOL_NAMES = ["Exposure", "Compare"] as const;
export type ToolName = (typeof TOOL_NAMES)[number];

const FIRST_TAB = "Header";

/**
 * Which panels are open. A large window shows them side by side. A phone shows each as a tab of a
 * single `Sheet`.
 */
export class PanelState {
  /** Whether the tabs are shown. On a phone, the tab bar stays visible even when this is false. */
  readonly isOpen = signal(true);
  readonly tab = signal(FIRST_TAB);
  readonly tools: Record<ToolName, Signal<boolean>> = {
    Exposure: signal(false),
    Compare: signal(false),
  };
  readonly #hasHex = signal(false);
  readonly isHexInView = computed(
    () => this.isOpen.value && (isCompact.value ? this.tab.value === "Hex" : this.#hasHex.value),
  );

  constructor() {
    for (const [name, tool] of Object.entries(this.tools)) {
      tool.subscribe((isOn) => {
        if (isOn && isCompact.value) this.showTab(name);
        if (!isOn && this.tab.value === name) this.tab.value = FIRST_TAB;
      });
    }
  }

  /** Opens a tab. Opening a tool's tab also switches that tool on. */
  showTab(name: string): void {
    batch(() => {
      this.isOpen.value = true;
      this.tab.value = name;
      const tool = TOOL_NAMES.find((toolName) => toolName === name);
      if (tool) this.tools[tool].value = true;
    });
  }

  showHex(): void {
    this.#hasHex.value = true;
    if (isCompact.value) this.showTab("Hex");
    else this.isOpen.value = true;
  }

  toggleHex(): void {
    if (!this.isHexInView.value) this.showHex();
    else if (isCompact.value) this.tab.value = FIRST_TAB;
    else this.#hasHex.value = false;
  }
}
