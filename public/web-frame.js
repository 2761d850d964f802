// Holds the frame of a web page note, because the app's own policy allows no frame from another host.

window.addEventListener("message", ({ source, origin, data }) => {
  // A widget can send its frame here, and the app is then the parent. But a sandboxed frame has no `frameElement`.
  if (!window.frameElement || source !== window.parent || origin !== window.origin) return;
  if (typeof data?.webPage !== "string" || !/^https?:\/\//.test(data.webPage)) return;
  const frame = document.createElement("iframe");
  // Never `allow-same-origin`: the address may be the app's own, or redirect to it.
  frame.setAttribute("sandbox", "allow-scripts allow-forms allow-popups");
  Object.assign(frame, { referrerPolicy: "no-referrer", title: data.title, src: data.webPage });
  document.body.replaceChildren(frame);
});
