import { Zip, ZipDeflate } from "fflate";

/** What a zip without the 64-bit extensions holds, with room for its directory. */
const MOST_ENTRIES = 0xfffe;
const MOST_BYTES = 0xf000_0000;

/** `unzip` takes the names of entries from MS-DOS for a code page's, whatever their flags say. */
const UNIX_FILE = { os: 3, attrs: 0o100644 << 16 };

/** Does not compress, since PNGs are compressed already. */
export class ZipWriter {
  isFull = false;
  readonly #parts: Blob[] = [];
  readonly #names = new Set<string>();
  #length = 0;
  readonly #zip = new Zip((error, bytes) => {
    if (error) throw error;
    // A browser can keep blobs on disk.
    this.#parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
    this.#length += bytes.length;
  });

  get count(): number {
    return this.#names.size;
  }

  /** A name that is taken, in any case, gets a number. Returns the name that it has got. */
  add(stem: string, extension: string, content: Uint8Array): string {
    this.isFull = this.count >= MOST_ENTRIES || this.#length + content.length > MOST_BYTES;
    if (this.isFull) throw new Error("a zip holds at most 65,534 pictures and 4 GB; choose fewer");
    let name = stem + extension;
    for (let copy = 2; this.#names.has(name.toLowerCase()); copy++)
      name = `${stem} (${copy})${extension}`;
    this.#names.add(name.toLowerCase());
    // fflate puts sizes after the data, so a streaming reader needs deflate's framing to find its end.
    const entry = Object.assign(new ZipDeflate(name, { level: 0 }), UNIX_FILE);
    this.#zip.add(entry);
    entry.push(content, true);
    return name;
  }

  finish(): Blob {
    this.#zip.end();
    return new Blob(this.#parts, { type: "application/zip" });
  }
}
