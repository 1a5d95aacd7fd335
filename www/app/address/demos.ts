/** The demo files that the empty page offers. `scripts/demos/` draws them and their previews. */
export const DEMOS = [
  { title: "Plan 9 image", note: "16-bit, compressed", files: ["dusk.bit"] },
  { title: "picfile", note: "alpha and a history", files: ["spheres.pic"] },
  { title: "MIFF", note: "palette, Zip", files: ["julia.miff"] },
  { title: "Float MIFF", note: "with a NaN to find", files: ["stars.miff"] },
  { title: "MIFF animation", note: "frames on a page", files: ["orrery.miff"] },
  {
    title: "Plan 9 font",
    note: "with its subfonts",
    files: ["relic.font", "relic.0020", "relic.2190"],
  },
  { title: "Plan 9 face", note: "a picture as text", files: ["owl.face"] },
] as const;
