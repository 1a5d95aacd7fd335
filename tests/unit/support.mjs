import { register } from "node:module";

register("./load-typescript.mjs", import.meta.url);

/** A module of www/, straight from its source. */
export const source = (path) => import(`../../www/${path}`);
