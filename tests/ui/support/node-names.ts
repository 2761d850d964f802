// DOMPurify reads a node's name through Node's own getter. In happy-dom that gives "", and only the subclasses know.
if (globalThis.Node) {
  Object.defineProperty(Node.prototype, "nodeName", {
    configurable: true,
    get() {
      return this instanceof Element || this instanceof Text || this instanceof Comment ? this.nodeName : "";
    },
  });
}
