// The ledger's cells, loaded on first use, and the words that describe one.
const Cells = (() => {
  const FIELDS = "row column printed recomputed verdict note use offBy chance doubtful changed also".split(" ");
  const root = new URL("..", document.currentScript.src);
  let loading;

  const load = () =>
    (loading ??= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = new URL("ledger/ledger.js", root);
      script.onerror = reject;
      script.onload = () =>
        resolve(window.LEDGER.flatMap((table) =>
          table.cells.map((values) => ({ table, ...Object.fromEntries(FIELDS.map((name, at) => [name, values[at]])) }))));
      document.head.append(script);
    }));

  // Children that are strings stay text.
  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };

  const answer = (cell) => {
    const printed = `Printed ${cell.printed || "blank"}.`;
    if (cell.changed) return `${printed} Use ${cell.use || "a blank"}.`;
    if (cell.doubtful) return `${printed} We cannot vouch for it${cell.recomputed && `; we get ${cell.recomputed}`}.`;
    if (cell.note.includes("Caution: ")) return `${printed} Read its warning before you use it.`;
    return `${printed} ${{
      reproduced: cell.chance > 0.2 ? "It agrees, though the check would miss a small error." : "It is right.",
      consistent: "It passes the only check that it allows, a weak one.",
      input: "It cannot be checked.",
    }[cell.verdict] ?? "Use it as printed."}`;
  };

  const place = (cell) =>
    cell.table.label === "text" ? `${cell.row} (section ${cell.column})` : `row ${cell.row}, column ${cell.column}`;
  const address = (cell) =>
    new URL(`ledger/${cell.table.page}.html#${new URLSearchParams({ row: cell.row, column: cell.column })}`, root);

  return { load, element, answer, place, address };
})();
