// Opens what the address points at: a cell's reason on a table's page, or a place inside a fold.
document.addEventListener("DOMContentLoaded", () => {
  const { element } = Cells;
  const edition = document.getElementById("edition");
  const reason = document.getElementById("reason");

  const strength = (cell) => {
    if (!cell.chance || (cell.verdict === "differs" && !cell.note.startsWith("A lead"))) return "";
    const test = ["explained", "differs"].includes(cell.verdict) ? "explanation" : "check";
    return ` The same ${test} would have passed ${Math.round(100 * cell.chance)}% of wrong values.`;
  };

  const close = () => {
    history.replaceState(null, "", location.pathname);
    reason.hidden = true;
    edition.querySelector(".chosen a")?.focus({ preventScroll: true });
  };

  const openCell = async () => {
    const at = new URLSearchParams(location.hash.slice(1));
    const named = (row, column) => row === at.get("row") && column === at.get("column");
    edition.querySelector(".chosen")?.classList.remove("chosen");
    const cell = at.has("row") && (await Cells.load()).find(
      (each) => each.table.page === edition.dataset.page && named(each.row, each.column));
    reason.hidden = !cell;
    if (!cell) return;
    const link = [...edition.querySelectorAll("td a")].find((each) => {
      const its = new URLSearchParams(each.hash.slice(1));
      return named(its.get("row"), its.get("column"));
    });
    link.parentElement.classList.add("chosen");
    const recomputed = cell.recomputed && cell.verdict !== "input" ? ` Recomputed: ${cell.recomputed}.` : "";
    const size = cell.offBy && ` The two are ${cell.offBy} units of the last printed digit apart.`;
    reason.replaceChildren(
      element("button", { type: "button", ariaLabel: "Close", onclick: close }, "×"),
      element("p", { className: "place" }, `${cell.table.name}, ${Cells.place(cell)}`),
      element("p", {}, element("b", {}, Cells.answer(cell))),
      element("p", {}, cell.note.charAt(0).toUpperCase() + cell.note.slice(1)),
      element("p", {}, "Verdict: ", element("a", { href: "../docs/ledger.html#verdicts" }, cell.verdict), `.${recomputed}${size}${strength(cell)}`),
      element("p", {},
        element("a", { href: edition.dataset.computation }, "See the computation"), " · ",
        element("a", { href: edition.dataset.audit }, "See the audit")));
    link.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
    const hidden = link.getBoundingClientRect().bottom + 12 - reason.getBoundingClientRect().top;
    if (hidden > 0) window.scrollBy({ top: hidden, behavior: "instant" });
  };

  const unfold = () => {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    const fold = target?.closest("details");
    if (!fold || fold.open) return;
    fold.open = true;
    target.scrollIntoView();
  };

  const follow = edition ? openCell : unfold;
  window.addEventListener("hashchange", follow);
  document.addEventListener("keydown", (event) => edition && event.key === "Escape" && close());
  follow();
});
