// Answers every request with the bytes that its parent sends it.
import { createServer } from "node:http";

process.once("message", (text) => {
  const body = Buffer.from(text);
  const server = createServer((request, response) => {
    request.resume().on("end", () => response.writeHead(200, { "Content-Type": "application/json" }).end(body));
  });
  server.listen(0, "127.0.0.1", () => process.send(server.address().port));
});
