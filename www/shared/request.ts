/** The properties of an `<img>` or a `<pixel-relic>` that govern its request. */
interface RequestAttributes {
  crossOrigin: string | null;
  referrerPolicy: string;
}

/** Returns the `fetch` options that request a file as an `<img>` would. */
export function requestOptionsOf({ crossOrigin, referrerPolicy }: RequestAttributes): RequestInit {
  return {
    credentials: crossOrigin?.toLowerCase() === "use-credentials" ? "include" : "same-origin",
    referrerPolicy: referrerPolicy as ReferrerPolicy,
  };
}
