// The ledger's cells, which are loaded on first use, and the words that describe one.
const Cells = (() => {
  // scripts/finder.py writes each cell's values in this order.
  const FIELDS = [
    "row", "column", "printed", "recomputed", "verdict", "note", "warning",
    "use", "candidates", "error", "chance", "doubtful", "changed", "also",
  ];
  const root = new URL("..", document.currentScript.src);
  let loading;

  function unpack(ledger) {
    for (const table of ledger.tables) {
      table.cells = table.cells.map((values) => {
        const fields = FIELDS.map((name, at) => [name, values[at]]);
        const cell = { table, ...Object.fromEntries(fields) };
        cell.misplaced = table.misplaced.find(({ row }) => row === cell.row);
        return cell;
      });
    }
    return ledger;
  }

  function fetchLedger() {
    return new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = new URL("ledger/ledger.js", root);
      script.onerror = reject;
      script.onload = () => resolve(window.LEDGER);
      document.head.append(script);
    });
  }

  // A failure is forgotten, so that the next call tries again.
  function load() {
    loading ??= fetchLedger().then(unpack).catch((error) => {
      loading = undefined;
      throw error;
    });
    return loading;
  }

  // Children that are strings stay text.
  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function advice(cell) {
    const use = cell.misplaced ? `For ${cell.misplaced.owner}, use` : "Use";
    if (cell.candidates) return `${use} ${cell.candidates}; we cannot tell which is right.`;
    if (cell.changed && cell.error) return `${use} ${cell.use}, a change of ${cell.error}.`;
    if (cell.changed) return `${use} ${cell.use || "a blank"}.`;
    if (cell.doubtful && cell.recomputed) return `We cannot vouch for it; we get ${cell.recomputed}.`;
    if (cell.doubtful) return "We cannot vouch for it.";
    if (cell.warning) return "Read its warning before you use it.";
    if (cell.verdict === "reproduced" && cell.chance > 0.2) {
      return "It agrees, though the check would miss a small error.";
    }
    if (cell.verdict === "reproduced") return "It is right.";
    if (cell.verdict === "consistent") return "It passes the only check that it allows, a weak one.";
    if (cell.verdict === "input") return "It cannot be checked.";
    return "Use it as printed.";
  }

  // The warning is part of the answer, so that no page can show one without the other.
  function answer(cell) {
    const lines = [element("span", { className: "answer" }, `Printed ${cell.printed || "blank"}. ${advice(cell)}`)];
    if (cell.warning) lines.push(element("span", { className: "caution" }, `⚠ Warning: ${cell.warning}`));
    return lines;
  }

  function place(cell) {
    if (cell.table.label === "text") return `${cell.table.name}, ${cell.row} (section ${cell.column})`;
    return `${cell.table.name}, row ${cell.row}, column ${cell.column}`;
  }

  // Our reading of a station's name, if our copy of Thom's table garbles it.
  function reading({ table, row }) {
    return table.page === "thom1957-1" && table.rows[row] !== row ? table.rows[row] : "";
  }

  function page(table) {
    return new URL(`ledger/${table.page}.html`, root);
  }

  function address(cell) {
    return `${page(cell.table)}#${new URLSearchParams({ row: cell.row, column: cell.column })}`;
  }

  return { root, load, element, answer, place, reading, page, address };
})();
