// Narrows a ledger page to the cells asked for. Without scripts, the page lists every cell.
document.addEventListener("DOMContentLoaded", () => {
  const form = document.getElementById("ledger-filter");
  if (!form) return;
  const rows = [...document.querySelectorAll("table.ledger tbody tr")];
  const fields = [...form.elements].filter((field) => field.dataset.column);

  // Numbers and menu choices match whole, so that row 1 is not also row 10.
  const matches = (row, field) => {
    const wanted = field.value.trim().toLowerCase();
    const text = row.cells[field.dataset.column].textContent.toLowerCase();
    if (field.tagName === "SELECT") return !wanted || text === wanted;
    return /^\d+$/.test(wanted) ? text.split(/\W+/).includes(wanted) : text.includes(wanted);
  };
  const filter = () => {
    for (const row of rows) row.hidden = !fields.every((field) => matches(row, field));
    form.elements.count.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} cells`;
  };
  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  filter();
});
