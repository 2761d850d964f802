export function pickFiles(
  receive: (files: File[]) => void,
  attributes: Record<string, string> = { multiple: "" },
): void {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  for (const [name, value] of Object.entries(attributes)) input.setAttribute(name, value);
  input.addEventListener("change", () => receive([...(input.files ?? [])]));
  // Safari drops an input that is not in the page before it has answered.
  for (const end of ["change", "cancel"]) input.addEventListener(end, () => input.remove());
  document.body.appendChild(input).click();
}
