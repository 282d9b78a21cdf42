// Writes each thing that the finder finds as an item of a list.
const Hits = (() => {
  function line(className, ...children) {
    return Cells.element("span", { className }, ...children);
  }

  function link(address, text) {
    return Cells.element("a", { href: new URL(address, Cells.root) }, text);
  }

  function item(className, ...children) {
    return Cells.element("li", { className }, ...children);
  }

  function sentence(text) {
    return text.endsWith(".") ? text : `${text}.`;
  }

  function libraryFunction({ anchor, summary }) {
    const name = anchor.replace("climate_memoranda.", "cm.");
    return item("part", link(`reference.html#${anchor}`, `${name}, in the reference`), line("", summary));
  }

  function part({ paper, table, mark, name, title, verdict, heading, function: library }) {
    const hasPlace = verdict !== "Nothing to recreate.";
    const lesson = hasPlace ? `${paper.lesson}#at-${mark}` : paper.lesson;
    const lines = [link(table ? Cells.page(table) : lesson, `${paper.name}, ${name}`)];
    if (title) lines.push(line("meaning", sentence(title)));
    if (heading) lines.push(line("", `Our copy of the paper heads it “${heading}”.`));
    lines.push(line("", `Our verdict: ${table ? table.verdict : verdict}`));
    if (library) {
      const entry = link(`reference.html#climate_memoranda.${library}`, `cm.${library}`);
      lines.push(line("", "In the library: ", entry));
    }
    if (hasPlace) lines.push(line("", link(lesson, "See it in the lesson")));
    return item("part", ...lines);
  }

  function withUnit(value, unit) {
    if (unit === "date") return value ? Words.date(value) : "no date";
    if (!/\d/.test(value)) return value || "blank";
    return value === "1" ? `1${unit.replace(/s$/, "")}` : `${value}${unit}`;
  }

  // A rejected value appears only in the line that rejects it.
  function valueOf(cell, unit) {
    if (cell.candidates) return cell.candidates.split(" or ").map((each) => withUnit(each, unit)).join(" or ");
    if (cell.changed) return `${withUnit(cell.use, unit)}, as corrected`;
    if (cell.doubtful) return `${withUnit(cell.printed, unit)} as printed, but in doubt`;
    if (cell.verdict === "illegible") return "not legible in our copy";
    return withUnit(cell.printed, unit);
  }

  function meaning(cell) {
    const [quantity, unit] = cell.table.columns[cell.column];
    if (!quantity) return [];
    const subject = cell.misplaced ? `Probably ${cell.misplaced.owner}` : cell.table.rows[cell.row];
    const value = Cells.element("b", {}, valueOf(cell, unit));
    return [line("meaning", `${sentence(subject)} ${quantity}: `, value, ".")];
  }

  function reading(cell) {
    const name = Cells.reading(cell);
    if (!name) return [];
    return [line("", sentence(`Our copy names this row “${cell.row}”, which we read as ${name}`))];
  }

  function cell(each) {
    const className = each.changed || each.doubtful ? "wrong" : "";
    const place = link(Cells.address(each), Cells.place(each));
    return item(className, place, ...meaning(each), ...reading(each), ...Cells.answer(each));
  }

  return { libraryFunction, part, cell };
})();
