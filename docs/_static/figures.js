// Choosing a figure opens it over the page, large enough to read.
document.addEventListener("DOMContentLoaded", () => {
  const { element } = Cells;

  function enlarge(image) {
    const copy = element("img", { src: image.src, alt: image.alt });
    const view = element("div", { tabIndex: 0, autofocus: true }, copy);
    const hint = element("span", {}, "Scroll to see all of it.");
    const bar = element("p", {}, hint, element("button", { type: "button" }, "Close"));
    const dialog = element("dialog", { id: "enlarged", ariaLabel: "Enlarged figure" }, bar, view);
    dialog.addEventListener("click", () => dialog.close());
    // The page's own shortcuts would otherwise swallow the Escape key.
    dialog.addEventListener("keydown", (event) => event.stopPropagation());
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  }

  for (const image of document.querySelectorAll("article img:not(a img)")) {
    const button = element("button", { type: "button", className: "enlarge" });
    button.addEventListener("click", () => enlarge(image));
    image.replaceWith(button);
    button.append(image, element("span", {}, "Enlarge the figure"));
  }
});
