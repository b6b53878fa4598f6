// The corrections file, in the browser. wilddiacs/review/corrections.py is its other reader.

const BYTE_ORDER_MARK = String.fromCharCode(0xfeff);
const INVISIBLE = new RegExp(`[${DATA.invisible}]`, "g");
const COLUMNS = ["id", "text", "verdict", "names", "proposed"];

function writeTable(records) {
  // An opening apostrophe tells a spreadsheet that a cell is no formula.
  const cell = text => `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  const rows = [COLUMNS, ...records.map(record => COLUMNS.map(name => record[name]))];
  return BYTE_ORDER_MARK + rows.map(row => row.map(cell).join(",") + "\r\n").join("");
}

function decode(bytes) {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", {fatal: true}).decode(bytes);
  } catch {
    return new TextDecoder("windows-1256").decode(bytes);
  }
}

// Only a cell that is wholly in quotation marks is quoted.
function* rowsOf(text, separator) {
  const end = `${separator}\\n`;
  const pattern = new RegExp(`(?: *"((?:[^"]|"")*)" *(?![^${end}])|([^${end}]*))([${end}]|$)`, "y");
  let cells = [], line = 1, lines = 0;
  while (true) {
    const [whole, quoted, plain, after] = pattern.exec(text);
    const cell = quoted?.replaceAll('""', '"') ?? plain;
    cells.push(cell.replace(INVISIBLE, "").replace(/\s+/g, " ").trim().replace(/^'/, ""));
    lines += whole.split("\n").length - 1;
    if (after === separator) continue;
    if (cells.some(Boolean)) yield {line, cells};
    if (!after) return;
    [cells, line] = [[], lines + 1];
  }
}

// Each row below the header, by column, with its `line`. Null if no line names id and text.
function readTable(bytes) {
  const text = decode(bytes).replace(/\r\n?/g, "\n");
  for (const separator of DATA.separators) {
    const rows = [...rowsOf(text, separator)];
    const namesOf = row => row.cells.map(cell => cell.toLowerCase());
    const isHeader = row => ["id", "text"].every(name => namesOf(row).includes(name));
    const header = rows.findIndex(isHeader);
    if (header < 0) continue;
    const names = namesOf(rows[header]);
    return rows.slice(header).filter(row => !isHeader(row)).map(({line, cells}) =>
      ({...Object.fromEntries(names.map((name, i) => [name, cells[i]])), line}));
  }
  return null;
}
