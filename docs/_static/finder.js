// Finds cells by value, table, row, column or place: in the finder's box, and in the book's search.
document.addEventListener("DOMContentLoaded", () => {
  const MOST = 60;
  const MONTHS = /\b(jan)uary|\b(feb)ruary|\b(mar)ch|\b(apr)il|\b(jun)e|\b(jul)y|\b(aug)ust|\b(sep)t(?:ember)?|\b(oct)ober|\b(nov)ember|\b(dec)ember/g;
  const FILLERS = new Set(["row", "column", "in", "at", "of", "for", "the", "pentad"]);
  const { element } = Cells;

  // One spelling for each word and number: ".500", "0.5" and "0.50" are the same value.
  const words = (text) =>
    (text.toLowerCase().replace(/−/g, "-").replace(/\bwr[- ]?(?=\d)/g, "wr").replace(/(\d),(?=\d{3}\b)/g, "$1")
      .replace(/^- +/, "-").replace(MONTHS, (month) => month.slice(0, 3))
      .match(/\d+\/\d+|[a-z]+\d*|\d+[a-z]\b|(?<![\w.])-?\d*\.?\d+|\d+/g) ?? [])
      .map((word) => (isNaN(word) ? word : String(Number(word))));

  const has = (known, word) => known.some((each) => each === word || (word.length > 3 && isNaN(word) && each.startsWith(word)));

  const search = (cells, query) => {
    const label = query.match(/\b(?:table|appendix)\s*(\d+[ab]?|[ab])\b/i);
    const wanted = words(label ? query.replace(label[0], " ") : query).filter((word) => !FILLERS.has(word));
    if (!label && !wanted.length) return [];
    const inTable = new RegExp(label ? `^${label[1]}[ab]?$` : "", "i");
    const found = [];
    for (const cell of cells.filter(({ table }) => inTable.test(table.label))) {
      // A caption's months and years are the table's range, and name none of its cells.
      cell.table.known ??= words(cell.table.words.replace(/from \w+ through \w+|\(.*?\)|(?<!\w )\b\d+\b|for \d+|\b95\b/g, ""));
      cell.value ??= words(cell.printed);
      cell.labels ??= words(`${cell.row} ${cell.column} ${cell.also}`);
      const corrected = cell.changed ? words(cell.use) : [];
      const weights = wanted.map((word) =>
        cell.value.includes(word) ? 4 : corrected.includes(word) ? 3 : has(cell.labels, word) ? 2 : has(cell.table.known, word) ? 1 : 0);
      const exact = query.split(/\s+/).includes(cell.printed);
      if (!weights.includes(0)) found.push({ cell, score: weights.reduce((sum, weight) => sum + weight, 0) + exact });
    }
    return found.sort((one, other) => other.score - one.score).map(({ cell }) => cell);
  };

  const entry = (cell) =>
    element("li", { className: cell.changed || cell.doubtful ? "wrong" : "" },
      element("a", { href: Cells.address(cell) }, `${cell.table.name}, ${Cells.place(cell)}`),
      element("span", {}, Cells.answer(cell)));

  let latest;
  const show = async (query, results) => {
    latest = query;
    if (!query.trim()) return results.replaceChildren();
    const found = search(await Cells.load(), query);
    if (query !== latest) return;
    const count = `${found.length.toLocaleString("en")} printed ${found.length === 1 ? "cell matches" : "cells match"}`;
    const advice = found.length > MOST ? `. The first ${MOST} follow; add a table, a row or a paper to narrow them.` : ".";
    results.replaceChildren(
      element("p", {}, found.length ? count + advice : "No printed cell matches. Try the value alone, or a table and a row."),
      element("ul", {}, ...found.slice(0, MOST).map(entry)));
  };

  // The box avoids "q", which would start Sphinx's own search on any page.
  const asked = (name) => new URLSearchParams(location.search).get(name) ?? "";
  const box = document.getElementById("finder-text");
  if (box) {
    const results = document.getElementById("finder-results");
    box.value = asked("find");
    box.addEventListener("input", () => {
      history.replaceState(null, "", box.value ? `?${new URLSearchParams({ find: box.value })}` : location.pathname);
      show(box.value, results);
    });
    show(box.value, results);
  } else if (document.getElementById("search-results") && location.pathname.endsWith("/search.html")) {
    const results = element("div", { id: "finder-results" });
    document.getElementById("search-results").before(results);
    show(asked("q"), results);
  }
});
