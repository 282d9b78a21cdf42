// Marks whatever scrolls sideways, lets the keyboard scroll it, and finds the names of a table's rows.
document.addEventListener("DOMContentLoaded", () => {
  const BOXES = "article :is(.table-box, .sheet, .math, pre, .cell_output > .output)";
  const LONG_TEXT = 20;

  // A notebook's table gets the box that the theme gives to one in Markdown.
  function putInBox(table) {
    if (!table.parentElement.matches(".pst-scrollable-table-container")) {
      const box = Cells.element("div", { className: "pst-scrollable-table-container" });
      table.replaceWith(box);
      box.append(table);
    }
    table.parentElement.classList.add("table-box");
  }

  // A name that spans many rows would be out of sight for most of them.
  function repeatSpanningNames(table) {
    for (const name of table.querySelectorAll("tbody th[rowspan]:first-child")) {
      const next = name.parentElement.rowIndex + 1;
      const spanned = [...table.rows].slice(next, next + name.rowSpan - 1);
      name.removeAttribute("rowspan");
      for (const row of spanned) row.prepend(name.cloneNode(true));
    }
  }

  // A row is named by its first cell, or by two where pandas shows an index of two levels.
  function markCells(table) {
    const levels = table.querySelector("tbody th + th") ? 2 : 1;
    table.style.setProperty("--levels", levels);
    for (const cell of table.querySelectorAll("th, td")) {
      if (cell.cellIndex < levels) cell.classList.add("row-name");
      if (cell.textContent.length > LONG_TEXT) cell.classList.add("long");
    }
  }

  function markEdge(box) {
    box.classList.toggle("has-more", box.scrollLeft + box.clientWidth < box.scrollWidth - 1);
  }

  // An equation that is only a little too wide is set in smaller type, and need not scroll.
  function shrinkToFit(box) {
    box.style.fontSize = "";
    const share = box.clientWidth / box.scrollWidth;
    if (share > 0.8 && share < 1) box.style.fontSize = `${Math.floor(98 * share)}%`;
  }

  function mark(box) {
    if (box.matches("div.math")) shrinkToFit(box);
    // A letter of an inline formula may overhang by a pixel or two.
    const scrolls = box.scrollWidth > box.clientWidth + (box.matches("span") ? 3 : 0);
    box.classList.toggle("scrolls", scrolls);
    box.classList.toggle("fits", !scrolls);
    markEdge(box);
    // On a table's page, the arrow keys already move between the cells.
    if (box.matches(".sheet")) return;
    if (scrolls) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
    const outerName = box.querySelector(".row-name");
    if (outerName) box.style.setProperty("--outer-width", `${outerName.offsetWidth}px`);
  }

  for (const table of document.querySelectorAll("article table:not(.sheet table):has(tbody tr)")) {
    putInBox(table);
    repeatSpanningNames(table);
    markCells(table);
  }

  // A size changes when a fold opens, a phone is turned or an equation is typeset.
  const observer = new ResizeObserver((changes) => {
    requestAnimationFrame(() => changes.forEach(({ target }) => mark(target.closest(BOXES))));
  });
  for (const box of document.querySelectorAll(BOXES)) {
    observer.observe(box);
    if (box.matches(".table-box, .sheet")) observer.observe(box.querySelector("table"));
    box.addEventListener("scroll", () => markEdge(box));
  }
});
