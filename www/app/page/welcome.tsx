import type { JSX } from "preact";
import { DEMOS } from "../address/demos.ts";
import type { Workspace } from "../workspace.ts";
import { choose, openSample } from "./open-files.ts";

export function Welcome({ workspace }: { workspace: Workspace }): JSX.Element {
  return (
    <div class="welcome">
      <h2>A viewer for Plan&nbsp;9 images and fonts, picfiles and MIFF</h2>
      <p>
        <span class="with-pointer">Drop a file or a folder anywhere. </span>
        Files open here in your browser, and nothing is uploaded. A PNG, JPEG, GIF or WebP can be
        converted to these formats.
      </p>
      <div class="controls">
        <button type="button" class="primary" onClick={() => choose(workspace, "files")}>
          Choose files
        </button>
        <button type="button" onClick={() => choose(workspace, "folder")}>
          Choose a folder
        </button>
      </div>
      <p class="further">
        Read <a href="manual/index.html">the manual</a>. There is also{" "}
        <a href="manual/embedding.html">an element for web pages</a>, and{" "}
        <a href="manual/cli.html">a command</a>.
      </p>
      <h3>Or try a sample</h3>
      <ul class="samples">
        {DEMOS.map(({ title, note, files }) => (
          <li key={title}>
            <button type="button" onClick={() => openSample(workspace, files[0])}>
              <img src={`samples/${files[0]}.webp`} alt="" />
              <strong>{title}</strong> <span class="faint">{note}</span>
            </button>
          </li>
        ))}
      </ul>
      <a class="faint licences" href="NOTICES.txt">
        Licences
      </a>
    </div>
  );
}
