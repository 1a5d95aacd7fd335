// npm run lint

import { buildWasm, wasmCargo } from "./build/wasm.mjs";
import { importViolations, readSources } from "./checks/imports.mjs";
import { BINDGEN_CRATE, BINDGEN_FLAGS } from "./setup/bindgen.mjs";
import { ensureLinters } from "./setup/rust.mjs";
import { announce, Failure, main, packageCommand, run } from "./shell.mjs";

await main(async () => {
  // Build the wasm first, since checking the TypeScript needs the bindings' type declarations.
  const toolchain = await buildWasm();
  await ensureLinters();
  const everything = ["--all-targets", "--", "--deny", "warnings"];
  const fuzzers = ["--manifest-path", "fuzz/Cargo.toml"];

  announce("The direction of imports");
  const violations = importViolations(readSources());
  if (violations.length > 0) throw new Failure(violations.join("\n"));
  announce("rustfmt");
  await run(["cargo", "fmt", "--all", "--check"]);
  await run(["cargo", "fmt", ...fuzzers, "--check"]);
  announce("clippy");
  await run(["cargo", "clippy", "--locked", "--quiet", "--features", "image", ...everything]);
  await run(["cargo", "clippy", ...BINDGEN_FLAGS, ...everything]);
  const unlinked = ["--no-default-features", "--target-dir", "target"];
  await run(["cargo", "clippy", "--locked", "--quiet", ...fuzzers, ...unlinked, ...everything]);
  announce("rustdoc");
  await run(["cargo", "doc", "--locked", "--quiet", "--no-deps", "--features", "image"], {
    env: { RUSTDOCFLAGS: "--deny warnings" },
  });
  announce("clippy, for WebAssembly");
  await wasmCargo(toolchain, [
    "clippy",
    "--quiet",
    ...["--workspace", "--exclude", BINDGEN_CRATE],
    ...everything,
  ]);
  announce("Biome");
  await run([...packageCommand("@biomejs/biome", "biome"), "ci", "--error-on-warnings"]);
  announce("tsc");
  await run(packageCommand("typescript", "tsc"));
});
