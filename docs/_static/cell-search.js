// Matches a reader's words against the ledger's cells.
const CellSearch = (() => {
  // A word counts for more the more closely it names a cell, and for nothing if it is absent.
  const WEIGHTS = { printed: 5, corrected: 4, labels: 3, also: 2, caption: 1 };
  const wordsOfText = new Map();
  const weightsOfWord = new Map();
  let targets;

  // Thousands of cells share each label and caption.
  function words(text) {
    if (!wordsOfText.has(text)) wordsOfText.set(text, Words.of(text));
    return wordsOfText.get(text);
  }

  function target(cell, row, by) {
    // The state in a misplaced name is its owner's too, unless the owner is not among those names.
    const hasState = by !== "owner" || cell.table.misplaced.some(({ town }) => town === row);
    return {
      cell,
      by,
      row: words(row),
      printed: words(cell.printed),
      corrected: words(cell.changed ? cell.use : cell.candidates.replace(" or ", " ")),
      labels: [...words(row), ...words(cell.column)],
      also: hasState ? words(cell.also) : [],
      caption: words(cell.table.words),
    };
  }

  // A row that bears another town's name is known both by that name and by its owner's.
  function targetsOf(cell) {
    const name = `${Cells.reading(cell)} ${cell.row}`;
    if (!cell.misplaced) return [target(cell, name)];
    return [target(cell, name, "print"), target(cell, cell.misplaced.owner, "owner")];
  }

  function weight(each, word) {
    if (each.printed.includes(word)) return WEIGHTS.printed;
    if (each.corrected.includes(word)) return WEIGHTS.corrected;
    if (Words.has(each.labels, word)) return WEIGHTS.labels;
    if (Words.has(each.also, word)) return WEIGHTS.also;
    return Words.has(each.caption, word) ? WEIGHTS.caption : 0;
  }

  // While a reader types, only the last word changes, so the others are weighed once.
  function weights(ledger, word) {
    targets ??= ledger.tables.flatMap((table) => table.cells).flatMap(targetsOf);
    if (!weightsOfWord.has(word)) {
      weightsOfWord.set(word, Uint8Array.from(targets, (each) => weight(each, word)));
    }
    return weightsOfWord.get(word);
  }

  // A misplaced name leads to its printed row only along with a value, or if the row is asked for.
  function isMeant({ by }, scores, byRow) {
    if (by === "print") return byRow || Math.max(...scores) >= WEIGHTS.corrected;
    return by !== "owner" || !byRow;
  }

  function hitsOf(ledger, wanted, { tables, required, byRow }) {
    const columns = wanted.map((word) => weights(ledger, word));
    const isRequired = wanted.map(required);
    // "3 January" is more likely that date than January's pentad 3, so it outweighs both words.
    const forDate = wanted.some((word) => word.includes("/")) ? 2 * WEIGHTS.labels : 0;
    const hits = [];
    targets.forEach((each, at) => {
      if (columns.some((column, index) => isRequired[index] && !column[at])) return;
      const scores = columns.map((column) => column[at]);
      const points = scores.reduce((sum, score) => sum + score, 0);
      if (!points || !tables.has(each.cell.table) || !isMeant(each, scores, byRow)) return;
      const ignored = wanted.filter((_, index) => !scores[index]);
      // "New York" is both a city and a state. The reader more likely means the name in the row.
      const startsItsRow = isNaN(each.row[0]) && wanted.includes(each.row[0]);
      hits.push({ cell: each.cell, ignored, points: points + startsItsRow + forDate });
    });
    return hits;
  }

  function gravity(cell) {
    if (cell.changed || cell.doubtful) return 2;
    return cell.warning ? 1 : 0;
  }

  // The cells of `scope.tables` that match the most words, which include every `scope.required` one.
  function search(ledger, wanted, scope) {
    if (!wanted.length) return { cells: [], ignored: [] };
    const readings = Words.readings(wanted, scope.text);
    const hits = readings.flatMap((reading) => hitsOf(ledger, reading, scope));
    if (!hits.length) return { cells: [], ignored: wanted };

    const typed = scope.text.split(/\s+/);
    for (const hit of hits) hit.points += typed.includes(hit.cell.printed);
    // The cells come with each kind's largest errors first, and a sort keeps that order in a tie.
    hits.sort((one, other) => one.ignored.length - other.ignored.length || other.points - one.points);
    const { ignored } = hits[0];
    const best = hits.filter((hit) => String(hit.ignored) === String(ignored));
    const cells = [...new Set(best.map((hit) => hit.cell))];
    cells.sort((one, other) => gravity(other) - gravity(one));
    return { cells, ignored };
  }

  return { search };
})();
