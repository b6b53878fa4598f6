// What each key and each button does.

const isOpenDoubt = word => word.isDoubtful && !word.isSeen;
const change = work => step(cursor, work);
let savedSteps = null;

function goToRow(index) {
  cursor.row = Math.max(0, Math.min(ROWS.length - 1, index));
  const words = wordsOf(currentRow()), first = words.findIndex(isOpenDoubt);
  goToWord(first >= 0 ? first : Math.max(0, words.findIndex(word => word.isDoubtful)));
}

function goToWord(index) {
  cursor.word = Math.max(0, Math.min(wordsOf(currentRow()).length - 1, index));
  cursor.letter = null;
}

// The nearest word of the row in that direction that passes the test; -1 if there is none.
function nearestWord(direction, test) {
  const words = wordsOf(currentRow());
  let i = cursor.word + direction;
  while (words[i] && !test(words[i])) i += direction;
  return words[i] ? i : -1;
}

function goToNextDoubt() {
  const next = nearestWord(1, isOpenDoubt);
  goToWord(next >= 0 ? next : cursor.word);
}

function goToNextOpenRow() {
  const next = ROWS.find(row => row.index > cursor.row && !isClosed(row)) ?? ROWS.find(row => !isClosed(row));
  if (next) goToRow(next.index);
  else tell("Every row is done. Save the corrections, and send that file back.");
}

function choose(reading) {
  change(() => put(currentRow().id, chosen(currentRow(), cursor.word, reading)));
}

function judge(verdict) {
  change(() => put(currentRow().id, {...entryOf(currentRow()), verdict}));
}

const impossibleIn = row => wordsOf(row).findIndex(word => word.isChanged && !isPossible(word.text));

function download(name, text, type) {
  const link = element("a", {href: URL.createObjectURL(new Blob([text], {type})), download: name});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const ACTIONS = {
  row: (_, row) => goToRow(row),
  word(i, row) {
    cursor.row = row;
    goToWord(+i);
  },
  rows: by => goToRow(cursor.row + +by),
  page: by => goToRow(cursor.row - cursor.row % SHOWN + by * SHOWN),
  along(by) {
    if (cursor.letter === null) return goToWord(cursor.word + +by);
    cursor.letter = Math.max(0, Math.min(bare(currentWord().reading).length - 1, cursor.letter + +by));
  },
  doubt(by) {
    const next = nearestWord(+by, word => word.isDoubtful);
    if (next >= 0) goToWord(next);
  },
  pick(i) {
    if (!offered()[i]) return;
    choose(offered()[i][1]);
    goToNextDoubt();
  },
  keep() {
    if (cursor.letter !== null) return ACTIONS.along(1);
    choose(currentWord().reading);
    goToNextDoubt();
  },
  letter: i => cursor.letter = +i,
  spell: () => cursor.letter = cursor.letter === null ? 0 : null,
  leave: () => cursor.letter = null,
  mark(mark) {
    const place = currentLetter(), reading = withMark(currentWord().reading, place, mark);
    choose(reading);
    if (cursor.letter === null || [SHADDA, DAGGER].includes(mark)) return;
    // On to the next letter, past an alif that only lengthens this one.
    const letters = bare(reading), next = place + 1 + (mark === FATHA && "اى".includes(letters[place + 1]));
    if (next < letters.length) cursor.letter = next;
  },
  type() {
    $("#typed").value = currentWord().reading;
    $("#typed").setCustomValidity("");
    $("#typing").showModal();
  },
  name() {
    const word = currentWord();
    if (!isPossible(word.text)) return tell("Mend the word's marks first.");
    const name = nameIn(word), count = placesToFix(name).filter(([, , , changes]) => changes).length;
    change(() => fixEverywhere(currentRow(), cursor.word));
    tell(`“${spell(name)}” is among the names, and was fixed in ${many(count, "more place")}.`);
  },
  approve() {
    const wrong = impossibleIn(currentRow());
    if (wrong >= 0) {
      goToWord(wrong);
      return tell("This word's marks are impossible. Mend it, or undo, before approving the row.");
    }
    judge("approved");
    goToNextOpenRow();
  },
  strike() {
    const {verdict, text} = entryOf(currentRow());
    if (verdict === "struck") return judge(text === currentRow().text ? "todo" : "corrected");
    judge("struck");
    goToNextOpenRow();
  },
  reset: () => entries.has(currentRow().id) && change(() => put(currentRow().id, undefined)),
  undo: () => Object.assign(cursor, undo()),
  redo: () => Object.assign(cursor, redo()),
  save() {
    const saved = records(), name = `${DATA.name}-corrections.csv`;
    download(name, writeTable(saved), "text/csv");
    savedSteps = done.at(-1);
    const wrong = ROWS.filter(row => entries.get(row.id)?.verdict === "corrected" && impossibleIn(row) >= 0);
    tell(`Saved ${many(saved.length, "row")} as ${name}.`,
      ...wrong.map(row => `Row ${figure(row.index + 1)} has impossible marks, and will be refused.`));
  },
  saveNames() {
    const names = allNames();
    if (names.length) download(`${DATA.name}-names.txt`, names.join("\n") + "\n", "text/plain");
  },
  load: () => $("#file").click(),
  help: () => $("#help").showModal(),
};

// By the place of the key, so that an Arabic layout works too. Forward is to the left.
const KEYS = {
  ArrowLeft: ["along", 1], ArrowRight: ["along", -1], ArrowDown: ["rows", 1], ArrowUp: ["rows", -1],
  "Shift ArrowLeft": ["doubt", 1], "Shift ArrowRight": ["doubt", -1],
  PageDown: ["page", 1], PageUp: ["page", -1], Home: ["rows", -Infinity], End: ["rows", Infinity],
  Space: ["keep"], Enter: ["approve"], NumpadEnter: ["approve"], KeyX: ["strike"], Escape: ["leave"],
  KeyE: ["spell"], KeyT: ["type"], KeyN: ["name"], KeyR: ["reset"], KeyZ: ["undo"], KeyY: ["redo"],
  KeyS: ["save"], "Shift KeyS": ["saveNames"], KeyL: ["load"], KeyH: ["help"], "Shift Slash": ["help"],
  "Ctrl KeyZ": ["undo"], "Ctrl Shift KeyZ": ["redo"], "Ctrl KeyY": ["redo"], "Ctrl KeyS": ["save"],
};
for (let n = 1; n <= 9; n++) KEYS[`Digit${n}`] = KEYS[`Numpad${n}`] = ["pick", n - 1];

const MARK_KEYS = [
  ["KeyA", "a", FATHA, "فتحة"], ["KeyU", "u", DAMMA, "ضمة"], ["KeyI", "i", KASRA, "كسرة"],
  ["KeyO", "o", SUKUN, "سكون"], ["KeyW", "w", SHADDA, "شدة"],
  ["Shift KeyA", "⇧a", FATHATAN, "فتحتان"], ["Shift KeyU", "⇧u", DAMMATAN, "ضمتان"],
  ["Shift KeyI", "⇧i", KASRATAN, "كسرتان"], ["KeyD", "d", DAGGER, "خنجرية"],
  ["Backspace", "⌫", "", "مسح"],
];
for (const [code, shown, mark, name] of MARK_KEYS) {
  KEYS[code] = ["mark", mark];
  $("#marks").append(element("button", {"data-do": "mark", "data-value": mark, "aria-label": name},
    element("span", {lang: "ar"}, "ـ" + mark + "ـ"),
    element("small", {}, element("bdi", {lang: "ar"}, name), element("kbd", {}, shown))));
}

function act(name, ...values) {
  tell();
  ACTIONS[name](...values);
  draw();
}

document.addEventListener("keydown", event => {
  const pressesButton = event.target.matches("button") && ["Enter", " "].includes(event.key);
  if ($("dialog[open]") || event.altKey || pressesButton) return;
  const held = (event.ctrlKey || event.metaKey ? "Ctrl " : "") + (event.shiftKey ? "Shift " : "");
  const action = KEYS[held + event.code];
  if (!action) return;
  event.preventDefault();
  // A key that is held down must not approve rows that nobody saw.
  if (event.repeat && ["approve", "strike", "keep", "pick", "save"].includes(action[0])) return;
  document.activeElement.blur();
  act(...action);
});

document.addEventListener("click", event => {
  const target = event.target.closest("[data-do]");
  if (!target || (target.dataset.do === "row" && target.hasAttribute("aria-current"))) return;
  if (event.detail) target.blur();  // After a tap or a click, Enter still approves.
  act(target.dataset.do, target.dataset.value, +target.closest("[data-row]")?.dataset.row);
});

$("#typed").addEventListener("input", event => event.target.setCustomValidity(""));
$("#typing form").addEventListener("submit", event => {
  if (event.submitter?.value === "cancel") return;
  const word = currentWord(), typed = $("#typed").value.replace(INVISIBLE, "").trim().split(/\s+/);
  const reading = typed.map(one => spell(glyphsOf(one))).join(" ");
  const fault = !typed.every(one => wordsIn(one)[0] === one) ? "Type only Arabic letters and marks."
    : word.written !== null && folded(reading) !== folded(word.text) ? "The writer's letters cannot be changed."
    : !reading.split(" ").every(isPossible) ? "These marks are impossible, or one is missing." : "";
  $("#typed").setCustomValidity(fault);
  if (!$("#typed").reportValidity()) return event.preventDefault();
  choose(reading);
  goToWord(cursor.word);
  draw();
});

$("#file").addEventListener("change", async ({target}) => {
  const [file] = target.files, rows = file && readTable(new Uint8Array(await file.arrayBuffer()));
  target.value = "";
  if (!rows) return file && tell(`${file.name} has no line that names the columns id and text.`);
  const faults = [];
  let loaded = [];
  change(() => {
    for (const row of rows) {
      const fault = load(row);
      if (fault) faults.push(`Line ${row.line} was left out: ${fault}.`);
    }
    loaded = done.at(-1).changes.map(([id]) => id);
  });
  const foreign = loaded.filter(id => !ROW_OF_ID.has(id)).length;
  goToRow(ROWS.findIndex(row => !isClosed(row)));
  tell(`Loaded ${many(loaded.length, "row")} from ${file.name}.`
    + (foreign ? ` Not on this page, but kept for saving: ${figure(foreign)}.` : ""), ...faults);
  draw();
});

// Another tab may have the same page open.
addEventListener("storage", event => {
  restore(event.key);
  draw();
});
addEventListener("beforeunload", event => {
  if (storageFailed && done.length && savedSteps !== done.at(-1)) event.preventDefault();
});

try {
  Object.keys(localStorage).forEach(restore);
} catch {
  storageFailed = true;
}
goToRow(ROWS.findIndex(row => !isClosed(row)));
draw();
