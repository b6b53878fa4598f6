// Draws the rows around the cursor, and the panel for the word under it.

const SHOWN = 30;  // Rows on the page at a time, so that thousands stay quick.
const LABELS = {todo: "", draft: "name fixed", corrected: "edited", approved: "approved", struck: "struck out"};
const COUNTED_ROWS = 40;  // Counting a commoner word's places would slow every key.
const VERY_DOUBTFUL = 0.35;

const $ = selector => document.querySelector(selector);
const figure = number => Math.round(number).toLocaleString("en");
const many = (count, noun) => `${figure(count)} ${noun}${Math.round(count) === 1 ? "" : "s"}`;

// `letter` is null until the linguist goes into the word: marks then go on its ending.
const cursor = {row: 0, word: 0, letter: null};
const currentRow = () => ROWS[cursor.row];
const currentWord = () => wordsOf(currentRow())[cursor.word];
const currentLetter = () => cursor.letter ?? endingOf(glyphsOf(currentWord().reading));

function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

// The marks that it shares with `other` get their own colour.
function drawWord(text, other) {
  const layers = layersOf(text, other).map(([kind, shown]) =>
    element("i", {class: kind, "data-text": shown, "aria-hidden": true}));
  return element("span", {class: "marked"}, text, ...layers);
}

function drawRow(row) {
  const entry = entryOf(row), words = wordsOf(row), isCurrent = row.index === cursor.row;
  const line = element("p", {lang: "ar", dir: "rtl"}, element("span", {}));
  entry.text.split(WORD).forEach((part, place) => {
    const i = (place - 1) / 2, word = words[i];
    if (!word) {
      // A line may break only at a space, not between a word and its quotation mark.
      return part.split(" ").forEach((piece, n) => {
        if (n) line.append(" ", element("span", {}));
        line.lastChild.append(piece);
      });
    }
    const isOpen = word.isDoubtful && !word.isSeen && !isClosed(row);
    const kinds = ["word", isOpen && "doubtful", isOpen && word.doubt >= VERY_DOUBTFUL && "very",
      word.isChanged && "changed"];
    line.lastChild.append(element("span", {
      class: kinds.filter(Boolean).join(" "), "data-do": "word", "data-value": i,
      "aria-current": isCurrent && i === cursor.word,
    }, drawWord(part, word.written)));
  });
  const label = element("div", {class: "label"}, element("b", {}, figure(row.index + 1)), LABELS[entry.verdict]);
  const item = element("li", {class: entry.verdict, "data-row": row.index, "data-do": "row", "aria-current": isCurrent}, label, line);
  if (isCurrent) {
    item.append(element("div", {class: "written"},
      element("span", {dir: "ltr"}, `${row.source} ${row.id}`),
      element("bdi", {lang: "ar", dir: "rtl"}, row.written)));
  }
  return item;
}

let drawn = new Map();  // By row: what it was drawn from, and its element.

function drawRows() {
  const first = cursor.row - cursor.row % SHOWN, rows = ROWS.slice(first, first + SHOWN), before = drawn;
  drawn = new Map(rows.map(row => {
    const entry = entries.get(row.id), word = row.index === cursor.row ? cursor.word : null;
    const old = before.get(row);
    return [row, old && old.entry === entry && old.word === word ? old : {entry, word, item: drawRow(row)}];
  }));
  if (before.has(rows[0])) {
    drawn.forEach(({item}, row) => item === before.get(row).item || before.get(row).item.replaceWith(item));
  } else {
    $("#rows").replaceChildren(...[...drawn.values()].map(({item}) => item));
  }
  $("#shown").textContent = `Rows ${figure(first + 1)}–${figure(first + rows.length)} of ${figure(ROWS.length)}`;
  $("#earlier").disabled = !first;
  $("#later").disabled = first + SHOWN >= ROWS.length;
}

// The readings on offer, as they would be said here. The order never changes under the hand.
function offered() {
  const word = currentWord(), parts = entryOf(currentRow()).text.split(WORD), bySound = new Map();
  for (const reading of [...word.readings, word.reading]) {
    const text = said(reading, parts, cursor.word);
    if (!bySound.has(text)) bySound.set(text, reading);
  }
  return [...bySound];
}

function nameLabel(row, word) {
  const name = nameIn(word);
  if (rowsWith(folded(spell(name))).rows.size > COUNTED_ROWS) return "Fix name everywhere";
  const count = placesToFix(name).filter(([other, i, , changes]) =>
    changes && (other !== row || i !== cursor.word)).length;
  return count ? `Fix name in ${many(count, "more place")}` : "Keep as a name";
}

function drawPanel() {
  const row = currentRow(), word = currentWord(), letter = currentLetter();
  $("#readings").replaceChildren(...offered().map(([text], i) =>
    element("button", {"data-do": "pick", "data-value": i, "aria-pressed": String(text === word.text)},
      element("kbd", {}, i + 1), element("span", {lang: "ar"}, drawWord(text, word.text)))));
  $("#letters").replaceChildren(...glyphsOf(word.text).map((glyph, i) =>
    element("button", {"data-do": "letter", "data-value": i, "aria-pressed": String(i === letter), lang: "ar"}, spell([glyph]))));
  $("#letters").classList.toggle("entered", cursor.letter !== null);
  const isWrong = word.isChanged && !isPossible(word.text);
  $("#about").className = isWrong ? "wrong" : "";
  $("#about").textContent = isWrong ? "These marks are impossible, or one is missing."
    : cursor.letter !== null ? "Type each letter's mark. Esc leaves the word."
    : (word.isSeen || isClosed(row) ? "Settled." : `${Math.floor(100 - 100 * word.doubt)}% sure.`)
      + (word.written === null ? " Spelled out by us: T rewords it." : "");
  $("#name span").textContent = nameLabel(row, word);
  $("#strike span").textContent = entryOf(row).verdict === "struck" ? "Put back" : "Strike out";
}

function drawProgress() {
  const closed = ROWS.filter(isClosed).length, errors = ROWS.reduce((sum, row) => sum + expectedErrors(row), 0);
  $("progress").max = ROWS.length;
  $("progress").value = closed;
  $("#closed").textContent = `${figure(closed)} of ${figure(ROWS.length)}`;
  $("#errors").textContent = errors && errors < 9.95 ? errors.toFixed(1) : figure(errors);
  $("#undo").disabled = !done.length;
  $("#redo").disabled = !undone.length;
  $("#save-names").disabled = !allNames().length;
  $("#unstored").hidden = !storageFailed;
}

function draw() {
  cursor.word = Math.min(cursor.word, wordsOf(currentRow()).length - 1);
  drawRows();
  drawPanel();
  drawProgress();
  $("#rows li[aria-current]").scrollIntoView({block: "nearest"});
  $("#rows .word[aria-current]").scrollIntoView({block: "nearest"});
}

function tell(...lines) {
  $("#message").replaceChildren(...lines.map(line => element("div", {}, line)));
}
