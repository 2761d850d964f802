// Node has these, and its types give them other names than the core knows.
type CryptoKey = import("node:crypto").webcrypto.CryptoKey;
type MessagePort = import("node:worker_threads").MessagePort;
type TextDecoder = import("node:util").TextDecoder;
type UnderlyingDefaultSource<Chunk> = import("node:stream/web").UnderlyingSource<Chunk>;
