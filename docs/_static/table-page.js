// Opens what the address points at: a cell's reason on a table's page, or a place inside a fold.
document.addEventListener("DOMContentLoaded", () => {
  const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
  const NOT_LOADED = "The reasons for this table's cells could not be loaded. Check your connection, and reload the page.";
  const { element } = Cells;
  const edition = document.getElementById("edition");
  const reason = document.getElementById("reason");

  // The ledger's script has a chance only where a range or a search faced decoys.
  function strength(cell) {
    const isLead = cell.note.startsWith("A lead");
    if (!cell.chance || (cell.verdict === "differs" && !isLead)) return "";
    const test = cell.verdict === "explained" || isLead ? "explanation" : "check";
    return ` The same ${test} passed ${Math.round(100 * cell.chance)}% of the wrong values that we tried.`;
  }

  function paragraphs(cell) {
    const isComputed = cell.recomputed && cell.verdict !== "input" && !cell.candidates;
    const recomputed = isComputed ? ` We compute ${cell.recomputed}.` : "";
    const verdict = element("a", { href: "../docs/ledger.html#verdicts" }, cell.verdict);
    const computation = element("a", { href: edition.dataset.computation }, "See the computation");
    const audit = element("a", { href: edition.dataset.audit }, "See the audit");
    return [
      element("p", { className: "place" }, Cells.place(cell)),
      element("p", {}, ...Cells.answer(cell)),
      element("p", {}, cell.note.charAt(0).toUpperCase() + cell.note.slice(1)),
      element("p", {}, "Verdict: ", verdict, `.${recomputed}${strength(cell)}`),
      element("p", {}, computation, " · ", audit),
    ];
  }

  // A table is a single stop for the Tab key, however many cells it has.
  function makeTabStop(link) {
    edition.querySelector("td a[tabindex='0']")?.setAttribute("tabindex", "-1");
    link.tabIndex = 0;
  }

  // Scrolls to a cell, clear of the headings and the row's name, and gives it the keyboard.
  function arriveAt(link) {
    const sheet = link.closest(".sheet");
    const corner = sheet.querySelector("thead tr > *");
    sheet.style.scrollPadding = `${corner.offsetHeight}px 0 0 ${corner.offsetWidth}px`;
    const nearest = { block: "nearest", inline: "nearest", behavior: "instant" };
    link.parentElement.scrollIntoView(nearest);
    if (!reason.hidden) sheet.scrollIntoView(nearest);
    makeTabStop(link);
    link.focus({ preventScroll: true });
  }

  function neighbour(entry, [down, across]) {
    const rows = entry.closest("table").rows;
    let row = entry.parentElement.rowIndex + down;
    let column = entry.cellIndex + across;
    while (rows[row]?.cells[column]) {
      const link = rows[row].cells[column].querySelector("a");
      if (link) return link;
      row += down;
      column += across;
    }
    return null;
  }

  function moveFocus(event) {
    const entry = event.target.closest("td");
    if (!entry || !STEPS[event.key] || event.altKey || event.metaKey) return;
    // Otherwise the theme would take a sideways arrow for a turn of the page.
    event.stopPropagation();
    event.preventDefault();
    const link = neighbour(entry, STEPS[event.key]);
    if (link) arriveAt(link);
  }

  function close() {
    history.replaceState(null, "", location.pathname);
    reason.hidden = true;
    edition.querySelector(".chosen a")?.focus({ preventScroll: true });
  }

  function isChosen(row, column) {
    const at = new URLSearchParams(location.hash.slice(1));
    return at.get("row") === row && at.get("column") === column;
  }

  function chosenLink() {
    return [...edition.querySelectorAll("td a")].find((link) => {
      const at = new URLSearchParams(link.hash.slice(1));
      return isChosen(at.get("row"), at.get("column"));
    });
  }

  function explanation(ledger) {
    if (!ledger) return [element("p", { role: "alert" }, NOT_LOADED)];
    const table = ledger.tables.find((each) => each.page === edition.dataset.page);
    return paragraphs(table.cells.find((cell) => isChosen(cell.row, cell.column)));
  }

  async function openCell() {
    const ledger = chosenLink() && (await Cells.load().catch(() => null));
    // The reader may have chosen another cell while the ledger loaded.
    const link = chosenLink();
    edition.querySelector(".chosen")?.classList.remove("chosen");
    reason.hidden = !link;
    if (!link) return;

    link.parentElement.classList.add("chosen");
    const button = element("button", { type: "button", ariaLabel: "Close", onclick: close }, "×");
    reason.replaceChildren(button, ...explanation(ledger));
    arriveAt(link);
  }

  function unfold() {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    const fold = target?.closest("details");
    if (!fold || fold.open) return;
    fold.open = true;
    target.scrollIntoView();
  }

  if (edition) {
    makeTabStop(edition.querySelector("td a"));
    edition.querySelector(".sheet").addEventListener("keydown", moveFocus);
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape") close();
    });
  }
  const follow = edition ? openCell : unfold;
  window.addEventListener("hashchange", follow);
  follow();
});
