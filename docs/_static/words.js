// Gives each word, number and date one spelling, in the papers and in what a reader types.
const Words = (() => {
  const MONTHS = [
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
  ];
  const SHORT_MONTHS = MONTHS.map((month) => month.slice(0, 3).toLowerCase());
  // The papers are older than the postal codes, and so are the habits of many readers.
  const OLD_STATES = {
    ala: "al", ariz: "az", ark: "ar", cal: "ca", calif: "ca", colo: "co", conn: "ct", del: "de",
    fla: "fl", ida: "id", ill: "il", kan: "ks", kans: "ks", mass: "ma", mich: "mi",
    minn: "mn", miss: "ms", mont: "mt", neb: "ne", nebr: "ne", nev: "nv", nmex: "nm", ndak: "nd",
    okla: "ok", ore: "or", oreg: "or", penn: "pa", penna: "pa", sdak: "sd", tenn: "tn", tex: "tx",
    wash: "wa", wva: "wv", wis: "wi", wisc: "wi", wyo: "wy",
  };
  const SPELLINGS = new Map([
    ...MONTHS.map((month, at) => [month.toLowerCase(), SHORT_MONTHS[at]]),
    ...Object.entries(OLD_STATES),
    // The code for Indiana would be taken for the word "in".
    ["ind", "indiana"],
    ["sept", "sep"], ["maximum", "max"], ["minimum", "min"], ["annual", "ann"],
    ["saint", "st"], ["sainte", "ste"], ["ft", "fort"], ["thunderstorm", "thunder"],
    ["thunderstorms", "thunder"], ["snow", "snowfall"], ["squared", "square"], ["squares", "square"],
  ]);
  const FILLERS = new Set([
    "row", "column", "table", "in", "at", "of", "on", "for", "the", "pentad", "days", "degrees",
  ]);
  // In order: a date, a word, a label such as 3b, a signed number, and any other digits.
  const WORD = /\d+\/\d+|[a-z]+\d*|\d+[a-z]\b|(?<![\w.])-?\d*\.?\d+|\d+/g;

  // So ".500", "0.5" and "0.50" are the same, and so are "Neb." and "NE".
  function of(text) {
    const plain = text
      .replace(/Σ\s*x[²2]/g, "Sxx")
      .replace(/χ[²2]/g, "chi square")
      .replace(/º/g, "°")
      .replace(/(?:,\s*[Ii]n| IN)\s*$/, " Indiana")
      .normalize("NFKD")
      .replace(/\p{Mark}/gu, "")
      .toLowerCase()
      .replace(/−/g, "-")
      .replace(/^- +/, "-")
      .replace(/(\d)\s*(?:°|deg(?:rees?)?)?\s*f\b/g, "$1")
      .replace(/(\d),(?=\d{3}\b)/g, "$1")
      .replace(/(\d)(?:st|nd|rd|th)\b/g, "$1")
      .replace(/\b([a-z])\. ?([a-z])\b\.?/g, "$1$2")
      .replace(/\b([nsw])\.? ?(dak|mex|va)\b/g, "$1$2")
      .replace(/['’]s\b/g, "")
      .replace(/\bwr[-– ]?(?=\d)/g, "wr");
    return (plain.match(WORD) ?? []).map((word) => {
      if (!isNaN(word)) return String(Number(word));
      return SPELLINGS.get(word) ?? word;
    });
  }

  function wanted(text) {
    return of(text).filter((word) => !FILLERS.has(word));
  }

  function isNumber(word) {
    return /^-?\d/.test(word);
  }

  // A word of four letters or more may be unfinished.
  function has(known, word) {
    const mayGoOn = word.length > 3 && /^[a-z]+$/.test(word);
    return known.some((each) => each === word || (mayGoOn && each.startsWith(word)));
  }

  // "4 July" and "July 4" may be a date, which the papers write as 7/4.
  function withDate(words) {
    const at = words.findIndex((word) => SHORT_MONTHS.includes(word));
    const dayAt = [at + 1, at - 1].find((near) => /^\d\d?$/.test(words[near] ?? ""));
    if (at < 0 || dayAt === undefined) return undefined;
    const date = `${SHORT_MONTHS.indexOf(words[at]) + 1}/${words[dayAt]}`;
    return [date, ...words.filter((_, index) => index !== at && index !== dayAt)];
  }

  // "1 inch" may be Thom's "one-inch" snowfall, and no cell's value.
  function withOneInch(words) {
    const at = words.findIndex((word, index) => word === "1" && words[index + 1] === "inch");
    return at < 0 ? undefined : words.with(at, "one");
  }

  // "Denver 90%" may mean the column that Thom heads .90.
  function withShare(words, text) {
    const percent = text.match(/(?<![\d.])(\d+) ?(?:%|percent)/)?.[1];
    const others = words.filter((word) => ![percent, "percent"].includes(word));
    return percent && others.length ? [...others, String(percent / 100)] : undefined;
  }

  // The ways in which the words of a text may be meant.
  function readings(words, text) {
    return [words, withDate(words), withOneInch(words), withShare(words, text)].filter(Boolean);
  }

  // Gives words back as the reader spelled them.
  function asTyped(words, text) {
    const typed = text.match(/[\p{L}\d]+(?:[-./'’][\p{L}\d]+)*/gu) ?? [];
    const spellings = words.map((word) => typed.find((each) => of(each).includes(word)) ?? word);
    return [...new Set(spellings)];
  }

  // Writes 12/13 as "13 December".
  function date(text) {
    const [month, day] = text.split("/");
    return day && MONTHS[month - 1] ? `${day} ${MONTHS[month - 1]}` : text;
  }

  return { of, wanted, isNumber, has, readings, asTyped, date };
})();
