// Shows what matches a search: under the finder's box, and in the book's own search.
document.addEventListener("DOMContentLoaded", () => {
  const MOST = 60;
  // So many hits of one kind fit on a screen without hiding those of the next.
  const FEW = 5;
  const { element } = Cells;
  let latest;

  function listed(names, conjunction) {
    return new Intl.ListFormat("en-GB", { type: conjunction }).format(names);
  }

  function ignoring(words, query) {
    const typed = Words.asTyped(words, query).map((word) => `“${word}”`);
    const verb = typed.length === 1 ? "matches" : "match";
    return `We ignored ${listed(typed, "conjunction")}, which ${verb} nothing here.`;
  }

  function absence({ kind, name, papers }) {
    const names = papers.map((paper) => paper.name);
    if (papers.length > 1) return `There is no ${name} in ${listed(names, "disjunction")}.`;
    const [paper] = papers;
    const hasNone = kind === "Figure" && !paper.parts.some((part) => part.name.startsWith(kind));
    const reason = hasNone ? ": our copy of it neither shows nor mentions a figure" : "";
    const index = element("a", { href: new URL(`ledger/${paper.key}.html`, Cells.root) }, "Its index");
    return element("span", {}, `${paper.name} has no ${name}${reason}. `, index, " lists what it has.");
  }

  function gap({ town, state }) {
    const where = town ? `${town.name}, ${town.state.name}` : `a station in ${state.name}`;
    return (
      "Our copy of Thom's table of first snowfalls lacks its rows from after Billings, Montana to " +
      "before Binghamton, New York, and those after Tatoosh Island, Washington. " +
      `If he listed ${where}, it may be among them.`
    );
  }

  function unlisted({ town, state }) {
    return `No table in our copies of the papers names ${town.name}${state ? `, ${state.name}` : ""}.`;
  }

  function misplacement({ town, row, owner, own, cell }) {
    const where = own ? `stand in the row named “${own.row}”` : "are missing from our copy";
    const printed = element("a", { href: Cells.address(cell) }, `the row named “${row}”`);
    const opening = `Some of Thom's names seem to stand a row too high. We infer that ${town}'s numbers`;
    return element("span", {}, `${opening} ${where}, and that `, printed, ` belongs to ${owner}.`);
  }

  function countOfParts(parts, shown) {
    if (parts.length === 1) return "1 part of a paper matches.";
    const more = shown < parts.length ? `, and the first ${shown} are shown` : "";
    return `${parts.length} parts of the papers match${more}.`;
  }

  function countOfCells(cells, most) {
    if (cells.length === 1) return "1 printed cell matches.";
    const sentence = `${cells.length.toLocaleString("en")} printed cells match, with any errors first.`;
    if (cells.length <= most) return sentence;
    return `${sentence} The first ${most} follow; add a table, a row or a paper to narrow them.`;
  }

  function sentencesOf(found, query, shown) {
    const sentences = found.misplaced.map(misplacement);
    if (found.absent) sentences.push(absence(found.absent));
    if (found.functions.length) sentences.push("The reference has an entry of that name.");
    if (found.parts.length) sentences.push(countOfParts(found.parts, shown.parts));
    if (found.cells.length) sentences.push(countOfCells(found.cells, shown.cells));
    if (found.gap) sentences.push(gap(found.gap));
    if (found.unlisted) sentences.push(unlisted(found.unlisted));
    if (!sentences.length) sentences.push("No printed cell matches. Try the value alone, or a table and a row.");
    if (found.ignored.length) sentences.unshift(ignoring(found.ignored, query));
    return sentences.flatMap((sentence) => [sentence, " "]);
  }

  function render(found, query, most) {
    const mayBuryCells = found.byTitle && found.cells.length > 0;
    const shown = { cells: most, parts: mayBuryCells ? FEW : most };
    const parts = found.parts.slice(0, shown.parts).map(Hits.part);
    const cells = found.cells.slice(0, shown.cells).map(Hits.cell);
    const hits = mayBuryCells && cells.length <= FEW ? [...cells, ...parts] : [...parts, ...cells];
    return [
      element("p", {}, ...sentencesOf(found, query, shown)),
      element("ul", {}, ...found.functions.map(Hits.libraryFunction), ...hits),
    ];
  }

  async function show(query, results, most) {
    latest = query;
    if (!query.trim()) return results.replaceChildren();
    const ledger = await Cells.load().catch(() => undefined);
    if (query !== latest) return;
    if (ledger) return results.replaceChildren(...render(Question.answer(ledger, query), query, most));
    const failure = "The finder could not load its data. Check your connection, and search again.";
    results.replaceChildren(element("p", {}, failure));
  }

  // Sphinx would rank the top of the reference above the entry that the words name.
  function putEntryFirst(query) {
    Scorer.score = ([, title, , , score, , kind]) => {
      const isNamed = kind === "object" && Question.namesFunction(query, title.split(".").at(-1));
      return isNamed ? score + 1000 : score;
    };
  }

  const asked = new URLSearchParams(location.search);
  const box = document.getElementById("finder-text");
  const booksResults = document.getElementById("search-results");
  if (box) {
    const results = document.getElementById("finder-results");
    // The box avoids the name "q", which would start Sphinx's own search on any page.
    box.value = asked.get("find") ?? "";
    box.addEventListener("input", () => {
      const address = box.value ? `?${new URLSearchParams({ find: box.value })}` : location.pathname;
      history.replaceState(null, "", address);
      show(box.value, results, MOST);
    });
    show(box.value, results, MOST);
  } else if (booksResults && location.pathname.endsWith("/search.html")) {
    const results = element("div", { id: "finder-results" });
    const query = asked.get("q") ?? "";
    booksResults.before(results);
    putEntryFirst(query);
    show(query, results, FEW);
  }
});
