// WebKitGTK on a virtual screen, over the W3C's WebDriver protocol. Playwright drives only its own
// build of WebKit, which is on no package registry, and Selenium's client needs a newer Node.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { ensureWebKit } from "../../../../scripts/setup/webkit.mjs";
import { LOOPBACK } from "../../../../scripts/site/serve-folder.mjs";
import { eventually, WAIT_TIMEOUT_MS } from "../../../waiting.mjs";

export class Session {
  #home = mkdtempSync(join(tmpdir(), "pixelrelic-webkit-"));
  #programs = [];
  #address;

  /** All requests go to `proxy`. */
  static async start({ proxy, downloadsPath, reducedMotion }) {
    const session = new Session();
    try {
      await session.#start(proxy, downloadsPath, reducedMotion);
    } catch (error) {
      await session.close();
      throw error;
    }
    return session;
  }

  async #start(proxy, downloadsPath, reducedMotion) {
    const { driver, browser, screen } = await ensureWebKit();
    const display = await this.#startScreen(screen);
    this.#writeSettings(downloadsPath, reducedMotion);
    const env = {
      PATH: process.env.PATH,
      HOME: this.#home,
      DISPLAY: `:${display}`,
      LC_ALL: "C.UTF-8",
      NO_AT_BRIDGE: "1",
      // The virtual screen has no graphics card.
      WEBKIT_DISABLE_DMABUF_RENDERER: "1",
    };
    const port = await freePort();
    this.#spawn(driver, [`--port=${port}`], { env, stdio: "ignore" });
    this.#address = `http://${LOOPBACK.host}:${port}`;
    await eventually("WebKit's driver", () => this.send("GET", "/status").catch(() => false));

    const alwaysMatch = {
      "webkitgtk:browserOptions": { binary: browser, args: ["--automation"] },
      proxy: { proxyType: "manual", httpProxy: proxy, sslProxy: proxy },
      timeouts: { script: WAIT_TIMEOUT_MS },
    };
    const { sessionId } = await this.send("POST", "/session", { capabilities: { alwaysMatch } });
    this.#address += `/session/${sessionId}`;
  }

  /** Returns the number of the display, which Xvfb chooses and prints. */
  async #startScreen(screen) {
    const args = ["-displayfd", "1", "-screen", "0", "1400x900x24"];
    const program = this.#spawn(screen, args, { stdio: ["ignore", "pipe", "ignore"] });
    const signal = AbortSignal.timeout(WAIT_TIMEOUT_MS);
    const [display] = await once(createInterface(program.stdout), "line", { signal });
    return display;
  }

  #writeSettings(downloadsPath, reducedMotion) {
    const settings = join(this.#home, ".config");
    mkdirSync(join(settings, "gtk-3.0"), { recursive: true });
    writeFileSync(join(settings, "user-dirs.dirs"), `XDG_DOWNLOAD_DIR="${downloadsPath}"\n`);
    const gtk = `[Settings]\ngtk-enable-animations=${reducedMotion !== "reduce"}\n`;
    writeFileSync(join(settings, "gtk-3.0", "settings.ini"), gtk);
  }

  #spawn(path, args, options) {
    const program = spawn(path, args, options);
    this.#programs.unshift({ program, ended: once(program, "exit") });
    return program;
  }

  /** Sends a WebDriver command, and returns its result. */
  async send(method, path, body) {
    const response = await fetch(this.#address + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (response.ok) return value;
    throw Object.assign(new Error(`${value.error}: ${value.message}`), { code: value.error });
  }

  async close() {
    // A browser that has crashed or hung cannot end its session, but it exits when Xvfb does.
    const quitting = this.send("DELETE", "").catch(() => {});
    await Promise.race([quitting, once(AbortSignal.timeout(5000), "abort")]);
    for (const { program, ended } of this.#programs) {
      program.kill();
      await ended;
    }
    rmSync(this.#home, { recursive: true, maxRetries: 5 });
  }
}

async function freePort() {
  const server = createServer();
  await once(server.listen(LOOPBACK), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
