// A module of its own, so that a lazy import takes these alone and not the whole library.
export { argon2id, argon2Verify, bcryptVerify, createSHA256 } from "hash-wasm";
