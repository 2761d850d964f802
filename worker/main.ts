// Chromium keeps the compiled code of what a worker imports dynamically, and of nothing else.
import("./serve.ts").then(({ serve }) => serve()).catch(reportError);
