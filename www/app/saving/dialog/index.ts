// "Save as", which is loaded on first use.

export { Choices } from "./choices.ts";
export { Conversion } from "./conversion.ts";
export { ConversionDialog } from "./dialog.tsx";
