// Matches a search against the papers' sections, equations, tables and figures.
const PartSearch = (() => {
  const ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
  const KINDS = {
    Equation: "equations?|eqn?s?|formula",
    Figure: "figures?|figs?",
    Section: "sections?|sect?|chapter|chap|ch|§",
    Table: "tables?",
    Appendix: "appendix",
  };
  const LABEL = String.raw`\d+(?:\.\d+|[a-z])?|(?<![a-z])(?:[ivx]+|[a-c])`;
  const NAMES = Object.entries(KINDS).map(([kind, spellings]) => {
    const pattern = String.raw`(?<![a-z])(?:${spellings})[-.\s]*(?:no\.?|number|#)?\s*\(?(${LABEL})\b\)?`;
    return { kind, pattern: new RegExp(pattern, "i") };
  });
  let parts;

  function keyOf(kind, label) {
    const number = ROMAN.indexOf(label.toLowerCase()) + 1;
    return `${kind} ${number || label}`.toLowerCase();
  }

  // The part that a text names, such as "eqn (5)", and the rest of the text.
  function nameIn(text) {
    for (const { kind, pattern } of NAMES) {
      const match = text.match(pattern);
      if (!match) continue;
      const name = `${kind} ${match[1].toUpperCase()}`;
      return { kind, name, key: keyOf(kind, match[1]), rest: text.replace(pattern, " ") };
    }
    return undefined;
  }

  function unpack(ledger, paper, part) {
    const [kind, label] = part.mark.split(/-(.*)/);
    const keys = [keyOf(kind, label), nameIn(part.name)?.key];
    // WR-119's Section V is headed "Appendix A".
    if (part.title.startsWith("Appendix")) keys.push(nameIn(part.title)?.key);
    // "Table 3" means both 3A and 3B.
    if (/^\d+[AB]$/.test(label)) keys.push(keyOf(kind, label.slice(0, -1)));
    // Our copy of WR-74 heads its Table 11 "Table II".
    const heading = paper.key === "wr74" && part.name === "Table 11" ? "Table II" : undefined;
    const table = ledger.tables.find((each) => kind === "table" && each.page === `${paper.key}-${label}`);
    return { ...part, paper, table, keys, heading, words: Words.of(`${part.name} ${part.title}`) };
  }

  function all(ledger) {
    parts ??= ledger.papers.flatMap((paper) => paper.parts.map((part) => unpack(ledger, paper, part)));
    return parts;
  }

  // The papers that the words name, or all of them if they name none, and the other words.
  function papersIn(ledger, wanted) {
    // Baker is also a town in Oregon.
    const isTown = /\bbaker (or|oregon)\b/.test(wanted.join(" "));
    const named = ledger.papers.map((paper) => {
      const known = Words.of(paper.words);
      return wanted.filter((word) => Words.has(known, word) && !(isTown && word === "baker"));
    });
    const used = named.reduce((most, words) => (words.length > most.length ? words : most));
    const papers = ledger.papers.filter((_, at) => String(named[at]) === String(used));
    return { papers, rest: wanted.filter((word) => !used.includes(word)) };
  }

  function byName(ledger, papers, { key, name }) {
    const isNamed = (part) => part.keys.includes(key) || part.heading === name;
    return all(ledger).filter((part) => papers.includes(part.paper) && isNamed(part));
  }

  // Those of the candidates whose titles have the most of the words.
  function byTitle(candidates, wanted) {
    const lacks = candidates.map((part) => wanted.filter((word) => !Words.has(part.words, word)));
    const ignored = lacks.reduce((best, each) => (each.length < best.length ? each : best), wanted);
    return { parts: candidates.filter((_, at) => String(lacks[at]) === String(ignored)), ignored };
  }

  return { nameIn, all, papersIn, byName, byTitle };
})();
