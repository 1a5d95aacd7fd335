import type { JSX } from "preact";
import type { Profile } from "../../../lib/index.ts";
import { safeName, stemOf } from "../../../shared/names.ts";
import { byteSize, shortened } from "../../../shared/wording.ts";
import { Button } from "../../../view/widgets/button.tsx";
import { PagedRows } from "../../../view/widgets/paged.tsx";
import { download } from "../../kit/download.ts";
import { ByteRow, type ListProps, selectedAmong } from "./byte-row.tsx";

/**
 * The extensions that a saved profile may have, besides `.bin`. Profile names come from the file,
 * so without this list a file could choose `.exe`.
 */
const EXTENSIONS = ["icc", "icm", "exif", "xmp", "iptc", "8bim"];

export function Profiles({ model, items: profiles }: ListProps<Profile>): JSX.Element {
  const current = selectedAmong(profiles, model);
  const save = ({ name, start, end }: Profile) => {
    const extension = EXTENSIONS.includes(name) ? name : `${safeName(name)}.bin`;
    const content = model.opened.value?.content;
    if (content) download(content.slice(start, end), `${stemOf(model.name)}.${extension}`);
  };
  return (
    <PagedRows class="profiles" items={profiles} current={current}>
      {(profile, index) => (
        <>
          <ByteRow model={model} range={profile} isCurrent={index === current}>
            <span class="name">{shortened(profile.name)}</span>{" "}
            <span class="bytes">{byteSize(profile.end - profile.start)}</span>{" "}
            <span class="meaning">{shortened(profile.description ?? "")}</span>
          </ByteRow>
          <Button onClick={() => save(profile)}>Download</Button>
        </>
      )}
    </PagedRows>
  );
}
