// Recognises the towns and states in a search, whether or not the papers list them.
const Places = (() => {
  // These codes are also ordinary words, so they count as states only after a town.
  const EVERYDAY = new Set(["hi", "me", "oh", "ok", "or"]);
  let known;

  function unpack(ledger) {
    const states = ledger.states.map(([name, code, inGap]) => {
      return { name, code: code.toLowerCase(), inGap, words: Words.wanted(name) };
    });
    const towns = ledger.towns.map(([name, code, inGap, listed]) => {
      const state = states.find((each) => each.code === code.toLowerCase());
      return { name, state, inGap, listed, words: Words.wanted(name) };
    });
    return { states, towns };
  }

  function standsAt(wanted, at, words) {
    return words.length > 0 && words.every((word, step) => wanted[at + step] === word);
  }

  function stateAt(wanted, at, isAfterTown) {
    for (const state of known.states) {
      if (standsAt(wanted, at, state.words)) return { state, words: state.words };
      const isCode = wanted[at] === state.code && (isAfterTown || !EVERYDAY.has(state.code));
      if (isCode) return { state, words: [state.code] };
    }
    return undefined;
  }

  // The longest name wins, so that West Hartford is not Hartford. A state after it picks the town.
  function townAt(wanted, at, isOrdinary) {
    const towns = known.towns.filter((town) => {
      if (!standsAt(wanted, at, town.words)) return false;
      const isNamesake = !town.listed && town.words.length === 1 && isOrdinary(town.words[0]);
      return !isNamesake || stateAt(wanted, at + 1, true)?.state === town.state;
    });
    if (!towns.length) return undefined;
    const length = Math.max(...towns.map((town) => town.words.length));
    const named = towns.filter((town) => town.words.length === length);
    const after = stateAt(wanted, at + length, true);
    if (!after) return { town: named[0], words: named[0].words };

    const { state } = after;
    const unknown = { name: named[0].name, state, inGap: state.inGap, listed: false };
    const town = named.find((each) => each.state === state) ?? unknown;
    const isMistakable = !town.listed && named[0].listed;
    return { town, state, isMistakable, words: [...named[0].words, ...after.words] };
  }

  // Each place has its `words`, and a `town`, a `state` or both. An ordinary word, such as
  // "normal", is not taken for the town of that name.
  function named(ledger, wanted, isOrdinary) {
    known ??= unpack(ledger);
    const places = [];
    let at = 0;
    while (at < wanted.length) {
      const town = townAt(wanted, at, isOrdinary);
      const state = stateAt(wanted, at, false);
      const place = (town?.words.length ?? 0) > (state?.words.length ?? 0) ? town : state;
      if (place) places.push(place);
      at += place?.words.length ?? 1;
    }
    return places;
  }

  return { named };
})();
