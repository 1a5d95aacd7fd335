import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Workspace } from "../workspace.ts";
import { fetchMissingSubfonts } from "./address.ts";
import { Header } from "./header.tsx";
import { Help } from "./help.tsx";
import { Toasts } from "./toasts.tsx";
import { Welcome } from "./welcome.tsx";

export function Page({ workspace }: { workspace: Workspace }): JSX.Element {
  const [fileSet, model] = [workspace.fileSet.value, workspace.current.value?.model];
  const [hasGallery, saving] = [workspace.hasGallery.value, workspace.saveAs.current.value];
  const { Gallery, Viewer } = workspace.screens.value ?? {};
  const isListing = (fileSet?.matches.value.length ?? 0) > 0;

  // If the focused element went away with the last view, focus the new view.
  useLayoutEffect(() => {
    const isLost =
      document.activeElement === document.body || document.activeElement?.closest("[inert]");
    const next = model ? ".canvas-holder, .specimen .grid" : hasGallery && ".gallery .grid";
    if (isLost && next)
      document
        .querySelector<HTMLElement>(next)
        ?.focus({ preventScroll: true, focusVisible: false });
  }, [model, model?.outline.value, model?.isStopped.value, hasGallery, isListing]);

  // How far the samples were scrolled to means nothing for a file.
  useLayoutEffect(
    () => document.querySelector("main")?.scrollTo(0, 0),
    [fileSet, model === undefined],
  );

  return (
    <>
      <Header workspace={workspace} />
      <main>
        {!fileSet && <Welcome workspace={workspace} />}
        {Gallery && fileSet && hasGallery && (
          <Gallery
            key={fileSet}
            fileSet={fileSet}
            isCovered={model !== undefined}
            onOpen={(entry) => workspace.show(entry)}
            onConvert={(file, type) => workspace.saveAs.openWebImage(file, type)}
          />
        )}
        {Viewer && model && (
          <Viewer
            key={model}
            model={model}
            analysis={workspace.analysis}
            findSubfont={workspace.findSubfont.value}
            onFetchSubfonts={
              workspace.current.value?.entry.url
                ? (names) => fetchMissingSubfonts(workspace, names)
                : undefined
            }
          />
        )}
        <Toasts status={workspace.status} />
      </main>
      {saving && (
        <saving.Dialog
          key={saving}
          conversion={saving.conversion}
          onClose={() => workspace.saveAs.close()}
        />
      )}
      <Help />
    </>
  );
}
