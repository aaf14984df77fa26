import { X509Certificate } from "node:crypto";
import { hostname } from "node:os";
import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createSecureServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import finalHandler from "finalhandler";
import serveStatic from "serve-static";

export interface ServeOptions {
  readonly root: string;
  /** 0 picks a free one. */
  readonly port: number;
  /** A certificate and its key. Excel loads add-ins only over HTTPS. */
  readonly tls?: ServerOptions;
}

export interface Served {
  readonly url: string;
  close(): Promise<void>;
}

/** Whether a Host header names this computer: as loopback, by its own name, or as the user's certificate does. */
function ownNames(tls: ServerOptions | undefined): (host: string | undefined) => boolean {
  const own = hostname().toLowerCase();
  const names = ["localhost", "127.0.0.1", "[::1]", own, `${own}.local`];
  const certificate = tls?.cert && !Array.isArray(tls.cert) ? new X509Certificate(tls.cert) : undefined;
  return (host = "") => {
    const name = /^([\w.-]+?|\[::1\])\.?(:\d+)?$/.exec(host.toLowerCase())?.[1];
    return name !== undefined && (names.includes(name) || certificate?.checkHost(name) !== undefined);
  };
}

/** Serves the files under `root` to this computer alone. */
export async function serveFolder({ root, port, tls }: ServeOptions): Promise<Served> {
  const files = serveStatic(root, {
    dotfiles: "ignore",
    cacheControl: false,
    setHeaders(response, path) {
      // Office shows a default in place of an icon that comes with any such header.
      if (!/icon-\d+\.png$/.test(path)) response.setHeader("Cache-Control", "no-cache");
      response.setHeader("X-Content-Type-Options", "nosniff");
      // Excel on the web fetches the metadata from its own origin.
      if (path.endsWith("functions.json")) response.setHeader("Access-Control-Allow-Origin", "*");
    },
  });
  const isOwn = ownNames(tls);
  const listener: RequestListener = (request, response) => {
    // Another site can point a name of its own at this computer, and would then read these pages as its own.
    if (!isOwn(request.headers.host))
      return void response
        .writeHead(421, { "Content-Type": "text/plain" })
        .end("This server answers only to localhost.\n");
    files(request, response, finalHandler(request, response, { env: "production" }));
  };
  const server: Server = tls ? createSecureServer(tls, listener) : createServer(listener);

  await new Promise<void>((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) =>
      reject(
        error.code === "EADDRINUSE" ? new Error(`Port ${port} is in use. Stop what uses it, or pick another.`) : error,
      ),
    );
    server.listen(port, "127.0.0.1", resolve);
  });
  return {
    url: `${tls ? "https" : "http"}://localhost:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
