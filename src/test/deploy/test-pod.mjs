// Runs the script of the chart's test pod against a server that is slow to become ready.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";

async function exitCode(token) {
  let requests = 0;
  const server = createServer((request, response) => {
    requests++;
    if (requests === 1) request.socket.destroy();
    else if (requests === 2) response.writeHead(503).end();
    else response.writeHead(request.headers.authorization === "Bearer right" ? 200 : 401).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const env = { ...process.env, SERVICE: "127.0.0.1", PORT: server.address().port, TOKEN: token };
  const [code] = await once(spawn("bash", [process.argv[2]], { env, stdio: "ignore", timeout: 60_000 }), "exit");
  server.close();
  return code;
}

assert.equal(await exitCode("right"), 0);
assert.equal(await exitCode("wrong"), 1);
