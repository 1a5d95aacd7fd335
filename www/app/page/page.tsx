import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Workspace } from "../workspace.ts";
import { focusMainView } from "./focus.ts";
import { Header } from "./header.tsx";
import { Help } from "./help.tsx";
import { fetchSubfonts } from "./open-files.ts";
import { Toasts } from "./toasts.tsx";
import { Welcome } from "./welcome.tsx";

export function Page({ workspace }: { workspace: Workspace }): JSX.Element {
  const { entry, model } = workspace.current.value ?? {};
  const hasFiles = workspace.hasFiles.value;
  const hasGallery = workspace.hasGallery.value;
  const saving = workspace.saveAs.current.value;
  const { Gallery, Viewer } = workspace.screens.value ?? {};
  const isListing = workspace.listing.matches.value.length > 0;
  const fontUrl = entry?.url;

  // If the focused element was removed with the previous screen, focus the new screen.
  useLayoutEffect(() => {
    const isLost =
      document.activeElement === document.body || document.activeElement?.closest("[inert]");
    if (isLost) focusMainView();
  }, [model, model?.outline.value, model?.isStopped.value, hasGallery, isListing]);

  // Reset the scroll position, so that scrolling the welcome screen does not carry over to a file.
  useLayoutEffect(
    () => document.querySelector("main")?.scrollTo(0, 0),
    [hasFiles, model === undefined],
  );

  return (
    <>
      <Header workspace={workspace} />
      <main>
        {!hasFiles && <Welcome workspace={workspace} />}
        {Gallery && hasGallery && (
          <Gallery
            files={workspace.files}
            listing={workspace.listing}
            subfonts={workspace.subfonts}
            joining={workspace.intake.pending.value}
            isCovered={model !== undefined}
            onOpen={(chosen) => workspace.show(chosen)}
            onConvert={(file, type) => workspace.saveAs.openWebImage(file, type)}
          />
        )}
        {Viewer && entry && model && (
          <Viewer
            key={model}
            model={model}
            entry={entry}
            status={workspace.status}
            analysis={workspace.analysis}
            subfonts={workspace.subfonts}
            onFetchSubfonts={
              fontUrl ? (names) => fetchSubfonts(workspace, fontUrl, names) : undefined
            }
          />
        )}
        <Toasts status={workspace.status} />
      </main>
      {saving && (
        <saving.Dialog
          key={saving}
          conversion={saving.conversion}
          onClose={() => workspace.saveAs.onDialogClosed(saving.conversion)}
        />
      )}
      <Help />
    </>
  );
}
