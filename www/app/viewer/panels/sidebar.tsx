import type { JSX } from "preact";
import { Summary } from "../../../view/header/summary.tsx";
import { IconButton } from "../../../view/widgets/button.tsx";
import { Tabs } from "../../../view/widgets/tabs.tsx";
import { flip } from "../commands.ts";
import { TOOL_NAMES } from "../panel-state.ts";
import { fileTabs } from "./file-tabs.tsx";
import type { PanelsProps } from "./props.ts";

/** The panels of a large window: Exposure and Compare if they are on, and then the file's tabs. */
export function Sidebar(props: PanelsProps): JSX.Element | null {
  const { model, analysis, hasTools } = props;
  const { panels } = model.preferences;
  const tools = TOOL_NAMES.filter((name) => hasTools && panels.tools[name].value);
  const tabs = panels.isOpen.value ? fileTabs(props, analysis) : [];
  if (tools.length === 0 && tabs.length === 0) return null;
  return (
    <div class="sidebar">
      {tools.map((name) => (
        <div key={name} class="tool-frame">
          <div class="controls tool-title">
            <h3>{name}</h3>
            <IconButton
              icon="close"
              label={`Turn ${name} off`}
              onClick={() => flip(panels.tools[name])}
            />
          </div>
          {analysis?.tool(name, model)}
        </div>
      ))}
      {tabs.length > 0 && (
        <section class="inspector" aria-label="About the file">
          <Summary model={model} />
          <Tabs tabs={tabs} chosen={panels.tab.value} onChoose={(name) => panels.showTab(name)} />
        </section>
      )}
    </div>
  );
}
