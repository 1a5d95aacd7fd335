import { Zip, ZipDeflate } from "fflate";
import { bytesOf } from "../../../shared/blob.ts";
import { checkZipLimits } from "./limits.ts";

export interface ZipMember {
  stem: string;
  extension: string;
  content: Blob;
}

/**
 * Marks a member as a Unix file. For MS-DOS members, `unzip` ignores the UTF-8 flag and decodes the
 * name with a code page.
 */
const UNIX_FILE = { os: 3, attrs: 0o100644 << 16 };

/**
 * Writes a zip. PNGs are compressed already, so it deflates at level 0, which only wraps the data
 * in uncompressed blocks.
 */
export class ZipWriter {
  readonly #parts: Blob[] = [];
  readonly #names = new Set<string>();
  #length = 0;
  readonly #zip = new Zip((error, bytes) => {
    if (error) throw error;
    // Hold the output as blobs, which a browser can keep on disk.
    this.#parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    this.#length += bytes.length;
  });

  /** Adds members, and returns their names. A name that is taken, ignoring case, gets a number. */
  async add(members: ZipMember[]): Promise<string[]> {
    const names: string[] = [];
    for (const member of members) names.push(await this.#addOne(member));
    return names;
  }

  async finish(): Promise<Blob> {
    this.#zip.end();
    return new Blob(this.#parts, { type: "application/zip" });
  }

  async #addOne({ stem, extension, content }: ZipMember): Promise<string> {
    checkZipLimits(this.#names.size + 1, this.#length + content.size);
    let name = stem + extension;
    for (let copy = 2; this.#names.has(name.toLowerCase()); copy++)
      name = `${stem} (${copy})${extension}`;
    this.#names.add(name.toLowerCase());
    // Use deflate rather than the zip method "stored". fflate writes a member's sizes after its
    // data, so a streaming reader needs deflate's blocks to find where the member ends.
    const entry = Object.assign(new ZipDeflate(name, { level: 0 }), UNIX_FILE);
    this.#zip.add(entry);
    entry.push(new Uint8Array(await bytesOf(content)), true);
    return name;
  }
}
