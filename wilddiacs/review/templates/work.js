// What the linguist has done: an entry for each row that was touched, and the steps to undo.
//
// An entry has the row's `text` and its `verdict`: todo, draft (a name in it was fixed from
// another row), corrected, approved or struck. By the number of the word, `readings` has what was
// chosen before any helping vowel, and `seen` the words that were settled.

const ROWS = DATA.rows.map(([id, text, written, source, words], index) =>
  ({id, text, written, source, words, index}));
const ROW_OF_ID = new Map(ROWS.map(row => [row.id, row]));
const STORED = `wilddiacs-review-1 ${DATA.key} `;

const entries = new Map(), undone = [], done = [];
let storageFailed = false;

const entryOf = row =>
  entries.get(row.id) ?? {verdict: "todo", text: row.text, readings: {}, seen: [], names: []};
const isClosed = row => ["approved", "struck"].includes(entries.get(row.id)?.verdict);
const wordsIn = text => text.split(WORD).filter((_, i) => i % 2);

// An entry is never changed, only replaced, so what was worked out from it can be kept.
function remembered(work) {
  const results = new WeakMap();
  return row => {
    const key = entries.get(row.id) ?? row;
    if (!results.has(key)) results.set(key, work(row));
    return results.get(key);
  };
}

// The row's words as they now stand, each with what the page was told of it.
const wordsOf = remembered(row => {
  const entry = entryOf(row), proposed = wordsIn(row.text), now = wordsIn(entry.text);
  const parts = entry.text.split(WORD);
  let from = 0;
  return now.map((text, i) => {
    // A reworded number can change how many words there are.
    const found = now.length === proposed.length ? i
      : proposed.findIndex((word, j) => j >= from && folded(word) === folded(text));
    from = Math.max(from, found + 1);
    const [doubt, isDoubtful, written, ...forms] = row.words[found] ?? [0, 0, null];
    const readings = forms.map(form => DATA.forms[form]);
    const reading = entry.readings[i] ?? readings.find(r => said(r, parts, i) === text) ?? text;
    const isChanged = text !== proposed[found] && reading !== readings[0];
    const isSeen = entry.seen.includes(i) || isChanged;
    return {text, reading, readings, written, doubt: doubt / 1000, isDoubtful, isChanged, isSeen};
  });
});

// The entry with word `i` read so. The wasla and the helping vowels on either side follow.
function withReading(row, i, reading) {
  const entry = entryOf(row), words = wordsOf(row), parts = entry.text.split(WORD);
  const typed = reading.split(" ");
  parts.splice(2 * i + 1, 1, ...typed.flatMap(word => [" ", word]).slice(1));
  const alone = [...words.slice(0, i).map(word => word.reading), ...typed];
  for (let j = alone.length - 1; j >= Math.max(0, i - 1); j--) {
    parts[2 * j + 1] = said(alone[j], parts, j);
  }
  if (typed.length > 1) return {...entry, text: parts.join(""), readings: {}, seen: []};
  const readings = {...entry.readings, [i]: reading};
  if (i) readings[i - 1] = alone[i - 1];
  return {...entry, text: parts.join(""), readings, seen: [...new Set([...entry.seen, i])]};
}

// A row that is changed by hand after it was closed is open again.
function chosen(row, i, reading) {
  const before = entryOf(row), entry = withReading(row, i, reading);
  if (entry.text === before.text) return entry;
  return {...entry, verdict: entry.text === row.text ? "todo" : "corrected"};
}

const expectedErrors = remembered(row => {
  if (isClosed(row)) return 0;
  if (!entries.has(row.id)) return row.words.reduce((sum, [doubt]) => sum + doubt / 1000, 0);
  return wordsOf(row).reduce((sum, word) => sum + (word.isSeen ? 0 : word.doubt), 0);
});

// Names

let places;  // The rows that have each word, by its letters with and without proclitics.

function rowsWith(letters) {
  if (!places) {
    places = new Map();
    for (const row of ROWS) {
      for (const word of wordsIn(folded(row.text))) {
        const proclitics = word.match(/^[وف]?[بكل]?/)[0].length;
        for (let start = 0; start <= proclitics; start++) {
          const key = word.slice(start);
          if (!places.has(key)) places.set(key, {rows: new Set(), standsAlone: false});
          places.get(key).rows.add(row);
          places.get(key).standsAlone ||= !start;
        }
      }
    }
  }
  return places.get(letters) ?? {rows: new Set(), standsAlone: false};
}

// The name in a word. What looks like a proclitic is one only if the rest is also found alone.
function nameIn(word) {
  const glyphs = glyphsOf(word.reading);
  const pattern = new RegExp(`^(?:[وف]${FATHA})?(?:[بل]${KASRA}|ك${FATHA})?`);
  let start = bare(word.reading.match(pattern)[0]).length;
  const isHost = rest => rest.length >= 4 && rowsWith(folded(spell(rest))).standsAlone;
  while (start && !isHost(glyphs.slice(start))) start--;
  return asName(glyphs.slice(start));
}

// [row, word, reading] for each place that the name would change. A person's choice, a writer's
// marks and a closed row are left alone.
function placesToFix(name) {
  return [...rowsWith(folded(spell(name))).rows].filter(row => !isClosed(row)).flatMap(row => {
    const entry = entryOf(row), parts = entry.text.split(WORD);
    return wordsOf(row).flatMap((word, i) => {
      const reading = withName(word.reading, name);
      const isFree = !word.isSeen || entry.verdict === "draft";
      const fits = reading && isFree && isPossible(reading) && keepsMarks(reading, word.written || "");
      return fits ? [[row, i, reading, said(reading, parts, i) !== word.text]] : [];
    });
  });
}

function fixEverywhere(row, i) {
  const word = wordsOf(row)[i], name = nameIn(word);
  put(row.id, withReading(row, i, word.reading));
  for (const [other, j, reading, changes] of placesToFix(name)) {
    const entry = withReading(other, j, reading);
    put(other.id, changes && entry.verdict === "todo" ? {...entry, verdict: "draft"} : entry);
  }
  // A lexicon is matched by the writer's letters, which may lack a hamza.
  const letters = bare(word.written || word.text).slice(-name.length);
  const spellings = [spell(name), spell(name.map((glyph, j) => ({...glyph, letter: letters[j]})))];
  const isOther = old => folded(old) !== folded(spell(name));
  for (const [id, entry] of entries) {
    if (!entry.names.every(isOther)) put(id, {...entry, names: entry.names.filter(isOther)});
  }
  put(row.id, {...entryOf(row), names: [...new Set([...entryOf(row).names, ...spellings])]});
}

// One reading of each spelling: a lexicon refuses two.
const allNames = () =>
  [...new Map([...entries.values()].flatMap(e => e.names).map(n => [bare(n), n])).values()];

// Steps

function store(id, entry) {
  entry ? entries.set(id, entry) : entries.delete(id);
  try {
    if (entry) localStorage.setItem(STORED + id, JSON.stringify(entry));
    else localStorage.removeItem(STORED + id);
  } catch {
    storageFailed = true;
  }
}

function put(id, entry) {
  done.at(-1).changes.push([id, entries.get(id), entry]);
  store(id, entry);
}

// All that `change` puts is one step to undo. `place` is where to go back to.
function step(place, change) {
  done.push({place: {...place}, changes: []});
  change();
  if (done.at(-1).changes.length) undone.length = 0;
  else done.pop();
}

function undo() {
  const last = done.pop();
  if (last) undone.push(last);
  [...last?.changes ?? []].reverse().forEach(([id, before]) => store(id, before));
  return last?.place;
}

function redo() {
  const last = undone.pop();
  if (last) done.push(last);
  last?.changes.forEach(([id, , after]) => store(id, after));
  return last?.place;
}

function restore(key) {
  if (!key?.startsWith(STORED)) return;
  const id = key.slice(STORED.length), entry = JSON.parse(localStorage.getItem(key));
  entry ? entries.set(id, entry) : entries.delete(id);
}

// Files

function records() {
  return [...entries].filter(([, e]) => e.verdict !== "todo" || e.names.length).map(([id, e]) => ({
    id, text: e.text, verdict: e.verdict, names: e.names.join(" "),
    proposed: e.proposed || (ROW_OF_ID.get(id)?.text ?? ""),
  }));
}

// Takes a row of a corrections file, or says why not. Another page's rows are kept, to be saved.
function load({id = "", text, verdict: typed = "", names = "", proposed = ""}) {
  const ordered = line => line.split(WORD).map((p, i) => i % 2 ? spell(glyphsOf(p)) : p).join("");
  id = id.toLowerCase().replace(/\.wav$/, "");
  typed = typed.toLowerCase();
  if (!id || text === undefined) return "it has no id or no text";
  if (!Object.hasOwn(DATA.verdicts, typed)) return `the verdict “${typed}” is unknown`;
  const row = ROW_OF_ID.get(id);
  let verdict = !text ? "struck" : typed === "corrected" ? typed : DATA.verdicts[typed];
  [text, proposed] = [ordered(text || (row?.text ?? "")), ordered(proposed)];
  if (verdict === "todo" && text !== (proposed || text)) verdict = "approved";
  if (verdict === "todo" && !names) return;
  const letters = line => wordsIn(folded(line)).join(" ");
  const isFixed = row?.words.every(([, , written]) => written !== null);
  if (row && (!letters(text) || (isFixed && letters(text) !== letters(row.text)))) {
    if (verdict !== "struck") return "its letters differ from the row's";
    text = row.text;
  }
  put(id, {verdict, text, proposed, readings: {}, seen: [], names: wordsIn(names)});
}
