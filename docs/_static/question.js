// Decides what a search asks for, and which of its words may be ignored.
const Question = (() => {
  const NOTHING = { functions: [], parts: [], cells: [], ignored: [], misplaced: [] };
  let vocabulary;

  function letters(name) {
    return name.toLowerCase().replace(/^\s*(?:cm|climate_memoranda|helpers)\.|[^a-z\d]/g, "");
  }

  // "freeze dates" names freeze_dates, and "count fit" CountFit.
  function namesFunction(text, name) {
    return letters(text) === letters(name);
  }

  function isOrdinary(ledger, word) {
    vocabulary ??= new Set([
      ...ledger.tables.flatMap((table) => Words.of(`${table.words} ${Object.keys(table.columns)}`)),
      ...PartSearch.all(ledger).flatMap((part) => part.words),
    ]);
    return vocabulary.has(word);
  }

  function isThoms(table) {
    return table.page === "thom1957-1";
  }

  // "Seranton" is no town, so whoever types it is reading the row's name from our copy.
  function asksForRow(ledger, text, wanted) {
    const garbled = ledger.tables.find(isThoms).misplaced.filter(({ row, town }) => !row.startsWith(town));
    return /\brow\b/i.test(text) || garbled.some(({ row }) => wanted.includes(Words.of(row)[0]));
  }

  // A number or a place is never ignored, since the rest would answer another question.
  function cellsIn(ledger, tables, wanted, text, places) {
    const ofPlaces = places.flatMap((place) => place.words);
    return CellSearch.search(ledger, wanted, {
      tables: new Set(tables),
      required: (word) => Words.isNumber(word) || ofPlaces.includes(word),
      byRow: asksForRow(ledger, text, wanted),
      text,
    });
  }

  // The place that is asked for, if it would stand in a gap of our copy of Thom's table.
  function gapFor(ledger, wanted, places) {
    const [place] = places;
    if (places.length !== 1 || !(place.town ?? place.state).inGap) return undefined;
    const thom = ledger.tables.find(isThoms);
    const known = [...place.words, ...Words.of(`${thom.words} ${Object.keys(thom.columns).join(" ")} first`)];
    return { place, ignored: wanted.filter((word) => !Words.has(known, word)) };
  }

  // The towns asked for whose names stand beside other towns' numbers, and where their own are.
  function misplacedFor(tables, wanted) {
    const thom = tables.find(isThoms);
    const asked = (thom?.misplaced ?? []).filter(({ town }) => wanted.includes(Words.of(town)[0]));
    return asked.map((printed) => ({
      ...printed,
      own: thom.misplaced.find(({ owner }) => owner === printed.town),
      cell: thom.cells.find((cell) => cell.row === printed.row && cell.column === "mean"),
    }));
  }

  // Values and places, in the given tables.
  function aboutCells(ledger, tables, wanted, text) {
    const places = Places.named(ledger, wanted, (word) => isOrdinary(ledger, word));
    const isMistakable = places.some((place) => place.isMistakable);
    let found = cellsIn(ledger, isMistakable ? [] : tables, wanted, text, places);

    let gap = tables.some(isThoms) ? gapFor(ledger, wanted, places) : undefined;
    if (gap && found.ignored.length < gap.ignored.length) gap = undefined;
    if (gap && gap.ignored.length < found.ignored.length) found = { cells: [], ignored: gap.ignored };

    const isAnswered = found.cells.length || gap;
    const isElsewhere = places.some(({ town }) => town && !town.listed);
    return {
      ...found,
      ignored: isAnswered ? found.ignored : [],
      places,
      gap: gap?.place,
      unlisted: isAnswered ? undefined : places.find(({ town }) => town && !town.listed),
      misplaced: isElsewhere ? [] : misplacedFor(tables, wanted),
    };
  }

  // "Table 3B August" asks for cells, and "Table 3B" for the table.
  function aboutTable(ledger, parts, rest, text) {
    const tables = parts.map((part) => part.table).filter(Boolean);
    const found = aboutCells(ledger, tables, rest, text);
    const kept = rest.filter((word) => !found.ignored.includes(word));
    const isWhole = ({ table }) => table && kept.every((word) => Words.has(Words.of(table.words), word));
    const isSpecific = found.places.length || rest.some(Words.isNumber);
    if (found.cells.length || isSpecific) return { ...found, parts: parts.filter(isWhole) };
    return { parts, ignored: rest, cells: rest.length ? [] : cellsOf(tables) };
  }

  function cellsOf(tables) {
    const cells = tables.flatMap((table) => table.cells);
    const isWrong = (cell) => cell.changed || cell.doubtful;
    return [...cells.filter(isWrong), ...cells.filter((cell) => !isWrong(cell))];
  }

  // "Eq. 12 constant" also asks for a number in the equation.
  function aboutPart(ledger, named, parts, rest, text) {
    if (!rest.length) return { parts };
    const isOfPart = (cell) => PartSearch.nameIn(cell.row)?.key === named.key;
    const tables = ledger.tables.filter((table) => {
      return table.label === "text" && parts.some((part) => part.paper.key === table.paper);
    });
    const found = cellsIn(ledger, tables, rest, text, []);
    const cells = rest.some(Words.isNumber) ? found.cells : found.cells.filter(isOfPart);
    const titled = PartSearch.byTitle(parts, rest);
    if (!cells.length || titled.ignored.length < found.ignored.length) return titled;
    const hasCell = (part) => cells.some((cell) => cell.table.paper === part.paper.key);
    return { parts: parts.filter(hasCell), cells, ignored: found.ignored };
  }

  function aboutName(ledger, named, text) {
    const { papers, rest } = PartSearch.papersIn(ledger, Words.wanted(named.rest));
    const parts = PartSearch.byName(ledger, papers, named);
    if (!parts.length) return { absent: { ...named, papers } };
    if (parts.some((part) => part.table)) return aboutTable(ledger, parts, rest, text);
    return aboutPart(ledger, named, parts, rest, text);
  }

  // With no number or place, a few ordinary words are too little to go on once others are ignored.
  function aboutWords(ledger, wanted, text) {
    const found = aboutCells(ledger, ledger.tables, wanted, text);
    const { papers, rest } = PartSearch.papersIn(ledger, wanted);
    if (!rest.length || rest.some(Words.isNumber)) return found;
    if (found.places.some((place) => place.words.some((word) => rest.includes(word)))) return found;

    const candidates = PartSearch.all(ledger).filter((part) => papers.includes(part.paper));
    const titled = PartSearch.byTitle(candidates, rest);
    const isCloseEnough = (cell) => cell.table.label === "text" && found.ignored.length < rest.length / 2;
    const cells = found.ignored.length ? found.cells.filter(isCloseEnough) : found.cells;
    const fewest = Math.min(titled.ignored.length, cells.length ? found.ignored.length : Infinity);
    if (fewest > rest.length / 2) return {};
    if (titled.ignored.length > fewest) return { cells, ignored: found.ignored };
    const agree = String(found.ignored) === String(titled.ignored);
    return { ...titled, cells: agree ? cells : [], byTitle: true };
  }

  function answer(ledger, text) {
    const named = PartSearch.nameIn(text);
    if (named) return { ...NOTHING, ...aboutName(ledger, named, text) };
    const functions = ledger.functions.filter(({ name }) => namesFunction(text, name));
    const found = { ...NOTHING, ...aboutWords(ledger, Words.wanted(text), text), functions };
    return functions.length && found.ignored.length ? { ...NOTHING, functions } : found;
  }

  return { answer, namesFunction };
})();
