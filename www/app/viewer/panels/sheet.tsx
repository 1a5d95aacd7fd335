import type { JSX } from "preact";
import { Summary } from "../../../view/header/summary.tsx";
import { Button, IconButton } from "../../../view/widgets/button.tsx";
import { type Tab, Tabs } from "../../../view/widgets/tabs.tsx";
import { flip } from "../commands.ts";
import { TOOL_NAMES } from "../panel-state.ts";
import { ViewOptions } from "../toolbar.tsx";
import { Bytes } from "./bytes.tsx";
import { fileTabs } from "./file-tabs.tsx";
import type { PanelsProps } from "./props.ts";

/**
 * The panels on a phone. Each panel is a tab of this one sheet, which covers neither the picture
 * nor the readout of pixel values.
 */
export function Sheet(props: PanelsProps): JSX.Element | null {
  const { panels } = props.model.preferences;
  const isOpen = panels.isOpen.value;
  const tabs = tabsOf(props);
  if (tabs.length === 0) return null;
  return (
    <section class={isOpen ? "sheet" : "sheet collapsed"} aria-label="About the file">
      <Tabs
        tabs={tabs}
        chosen={panels.tab.value}
        isCollapsed={!isOpen}
        onChoose={(name) => panels.showTab(name)}
      >
        <IconButton
          icon="panels"
          label="Panels"
          isOn={isOpen}
          onClick={() => flip(panels.isOpen)}
        />
      </Tabs>
    </section>
  );
}

/** Returns the tabs. Few fit on the screen, so the tabs that apply to most files come first. */
function tabsOf(props: PanelsProps): Tab[] {
  const { model, status, analysis, hasTools, hasViewOptions } = props;
  const opened = model.opened.value;
  const [header, ...others] = fileTabs(props, analysis);
  const tabs: Tab[] = [];
  const add = (name: string, content: JSX.Element, isActive?: boolean) =>
    tabs.push({ name, content, isActive });

  if (header)
    add(
      header.name,
      <>
        <Summary model={model} />
        {header.content}
      </>,
    );
  if (opened) add("Hex", <Bytes model={model} status={status} content={opened.content} />);
  if (hasViewOptions)
    add(
      "View",
      <div class="controls toolbar">
        <ViewOptions model={model} />
      </div>,
    );
  for (const name of hasTools ? TOOL_NAMES : []) {
    const tool = model.preferences.panels.tools[name];
    const content = (
      <>
        {analysis?.tool(name, model)}
        <div class="controls">
          <Button onClick={() => flip(tool)}>Turn {name} off</Button>
        </div>
      </>
    );
    add(name, content, tool.value);
  }
  return [...tabs, ...others];
}
