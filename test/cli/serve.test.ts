import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generateCertificates } from "office-addin-dev-certs";
import { serveFolder } from "../../src/cli/serve";

const folder = mkdtempSync(join(tmpdir(), "numeraire-"));
const root = join(folder, "dist");
mkdirSync(root);
for (const file of ["dist/index.html", "dist/functions.json", "dist/icon-32.png", "dist/.hidden", "outside.txt"])
  writeFileSync(join(folder, file), file);
afterAll(() => rmSync(folder, { recursive: true }));

function get(url, path, options = {}) {
  const { protocol, hostname, port } = new URL(url);
  return new Promise<{ status; headers; body }>((resolve, reject) =>
    (protocol === "https:" ? https : http)
      .get({ hostname, port, path, ...options }, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: (await response.toArray()).join("") }),
      )
      .on("error", reject),
  );
}

test("it serves its folder on loopback, and nothing else", async () => {
  const listen = jest.spyOn(http.Server.prototype, "listen");
  const server = await serveFolder({ root, port: 0 });
  try {
    expect(listen.mock.contexts[0].address()).toMatchObject({ address: "127.0.0.1" });
    expect((await get(server.url, "/")).body).toBe("dist/index.html");
    expect((await get(server.url, "/functions.json")).headers["access-control-allow-origin"]).toBe("*");
    const caching = async (path) => (await get(server.url, path)).headers["cache-control"];
    expect([await caching("/functions.json"), await caching("/icon-32.png")]).toEqual(["no-cache", undefined]);
    for (const path of ["/../outside.txt", "/%2e%2e/outside.txt", "/.hidden", "/missing"])
      expect((await get(server.url, path)).status).toBe(404);
    await expect(serveFolder({ root, port: +new URL(server.url).port })).rejects.toThrow(/is in use/);
  } finally {
    listen.mockRestore();
    await server.close();
  }
});

test("it speaks HTTPS with a development certificate", async () => {
  const files = ["ca.crt", "localhost.crt", "localhost.key"].map((name) => join(folder, name));
  const log = jest.spyOn(console, "log").mockImplementation(() => {});
  await generateCertificates(files[0], files[1], files[2]);
  log.mockRestore();
  const [ca, cert, key] = files.map((file) => readFileSync(file));
  const server = await serveFolder({ root, port: 0, tls: { cert, key } });
  try {
    expect((await get(server.url, "/", { ca })).body).toBe("dist/index.html");
  } finally {
    await server.close();
  }
});

test("it answers only to this computer's names", async () => {
  const server = await serveFolder({ root, port: 0 });
  const statusFor = async (host) => (await get(server.url, "/", { headers: { host } })).status;
  try {
    for (const host of ["localhost:8080", "LOCALHOST", "127.0.0.1:1", "[::1]:8080"])
      expect(await statusFor(host)).toBe(200);
    for (const host of ["other.test", "localhost.other.test:8080", "other.test:80@localhost"])
      expect(await statusFor(host)).toBe(421);
  } finally {
    await server.close();
  }
});
