/** A file that the user has handed over. */
export interface Entry {
  /** Within whatever was handed over, with `/` between folders. */
  path: string;
  file: File;
}
