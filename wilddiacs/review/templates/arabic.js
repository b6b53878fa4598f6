// The rules of the scheme that editing needs. A test holds them to those of wilddiacs.arabic.

const [FATHATAN, DAMMATAN, KASRATAN, FATHA, DAMMA, KASRA, SHADDA, SUKUN] =
  Array.from({length: 8}, (_, i) => String.fromCharCode(0x064b + i));
const DAGGER = String.fromCharCode(0x0670);
const SHORT_VOWELS = FATHA + DAMMA + KASRA;
const VOWELS = SHORT_VOWELS + FATHATAN + DAMMATAN + KASRATAN + SUKUN;
const MARKS = VOWELS + SHADDA + DAGGER;
const LONG_VOWELS = {"و": DAMMA, "ي": KASRA};
const ALIFS = "اأإ";

const WORD = new RegExp(`([${DATA.letters}][${DATA.letters}${MARKS}]*)`);
const GLYPH = new RegExp(`([^${MARKS}])([${MARKS}]*)`, "g");
const ANY_MARK = new RegExp(`[${MARKS}]`, "g");
const WELL_FORMED = new RegExp(`^(?:${DATA.wellFormed})$`);
const SILENT = new RegExp(DATA.silent, "g");
const MIN = new RegExp(`^(?:[وفل]${FATHA})*م${KASRA}ن${SUKUN}$`);
const PLURAL = new RegExp(`(?:[هكت]${SHADDA}?${DAMMA}|ه${KASRA})م${SUKUN}$`);
const KASRA_NOUNS = /^(ابن|اسم|امر[ؤأئ]|اثن|ا(مش|قض|رم|ئت|مض)و)/;
const ARTICLE = /^[أآ]?[وف]?(?:[بكت]?ا|ل)ل(?=..)/;

const bare = word => word.replace(ANY_MARK, "");
const folded = word => bare(word).replace(/[أإآ]/g, "ا").replace(/ى/g, "ي").replace(/ة/g, "ه");
const spell = glyphs => glyphs.map(g => g.letter + g.shadda + g.vowel + g.dagger).join("");

// Each letter with its marks apart. `spell` puts them together, the shadda first.
function glyphsOf(word) {
  return Array.from(word.matchAll(GLYPH), ([, letter, marks]) => {
    const among = wanted => [...marks].find(mark => wanted.includes(mark)) ?? "";
    return {letter, shadda: among(SHADDA), vowel: among(VOWELS), dagger: among(DAGGER)};
  });
}

// The letter that bears the case: the last, or the one before the alif of tanwin fath.
function endingOf(glyphs) {
  const last = glyphs.length - 1;
  return last && !glyphs[last].vowel && "اى".includes(glyphs[last].letter) ? last - 1 : last;
}

function isPossible(word) {
  const plain = word.replace(/[^\u0621-\u0670]/g, "ب");  // A borrowed letter is any consonant.
  const isCluster = word[1] === SHADDA || word.includes(SUKUN + SHADDA);
  return !isCluster && (WELL_FORMED.test(plain) || WELL_FORMED.test(plain.replace(SILENT, "")));
}

// The vowel that an opening wasla has after a pause; empty if the word has no wasla.
function waslaVowel(word) {
  const glyphs = glyphsOf(word);
  if (word[0] !== "ا" || glyphs.length < 3) return "";
  const [wasla, second, third] = glyphs;
  if (wasla.vowel) return wasla.vowel;
  const isRadical = second.vowel === SUKUN && DATA.sunLetters.includes(third.letter);
  if (second.letter === "ل" && !isRadical) return FATHA;
  const next = (second.shadda ? second : third).vowel;
  return next === DAMMA && !KASRA_NOUNS.test(bare(word)) ? DAMMA : KASRA;
}

// Before a wasla, a last sukun becomes a helping vowel.
function helped(word, nextWasla) {
  if (!nextWasla) return word;
  if (word.endsWith(`و${SUKUN}ا`)) return word.slice(0, -2) + DAMMA + "ا";
  if (!word.endsWith(SUKUN)) return word;
  const vowel = PLURAL.test(word) ? DAMMA : MIN.test(word) && nextWasla === FATHA ? FATHA : KASRA;
  return word.slice(0, -1) + vowel;
}

// Quotation marks and brackets are read straight through.
const isPause = gap => /[^\s«»()]/.test(gap);

// How word `i` is said, if it is read so. `parts` alternates gaps and words.
function said(reading, parts, i) {
  const vowel = waslaVowel(reading), next = parts[2 * i + 3];
  if (vowel) {
    const opens = i === 0 || isPause(parts[2 * i]);
    reading = "ا" + (opens ? vowel : "") + spell(glyphsOf(reading).slice(1));
  }
  return helped(reading, next && !isPause(parts[2 * i + 2]) ? waslaVowel(next) : "");
}

// The word with one letter's mark set, and the marks that depend on it. "" clears the letter.
function withMark(word, place, mark) {
  const glyphs = glyphsOf(word), glyph = glyphs[place], next = glyphs[place + 1];
  const hadWasla = waslaVowel(word);
  if (mark === SHADDA) glyph.shadda = glyph.shadda ? "" : SHADDA;
  else if (mark === DAGGER) glyph.dagger = glyph.dagger ? "" : DAGGER;
  else glyph.vowel = mark;
  if (!mark || (mark === SUKUN && next)) glyph.shadda = "";
  if (glyph.vowel !== FATHA && glyph.letter !== "ى") glyph.dagger = "";
  if (glyph.shadda && glyph.vowel === SUKUN && next) glyph.vowel = FATHA;

  const opensStem = /^[وف]?[بكل]?(ا?ل)?$/.test(bare(word).slice(0, place));
  if (ALIFS.includes(glyph.letter) && opensStem && next && mark !== SHADDA) {
    // An alif with a vowel is a hamza, which sits below it with kasra.
    glyph.letter = !mark ? "ا" : mark === KASRA ? "إ" : "أ";
  } else if (hadWasla) {
    glyphs[0].vowel = "";  // It is worked out again from the stem.
  }
  if (next && LONG_VOWELS[next.letter] && !next.shadda && ["", SUKUN].includes(next.vowel)) {
    const isLong = LONG_VOWELS[next.letter] === glyph.vowel || !SHORT_VOWELS.includes(glyph.vowel);
    if (glyph.vowel) next.vowel = isLong ? "" : SUKUN;
  }
  if (mark === SHADDA && bare(word).match(ARTICLE)?.[0].length === place) {
    glyphs[place - 1].vowel = glyph.shadda ? "" : SUKUN;
  }
  return spell(glyphs);
}

// A name's letters with no ending, unless it never changes: so a lexicon leaves the case open.
function asName(glyphs) {
  const name = glyphs.map(glyph => ({...glyph})), ending = name[endingOf(name)];
  if (ending.vowel === FATHATAN || (ending === name.at(-1) && ending.vowel !== SUKUN)) {
    ending.vowel = "";
  }
  return name;
}

// The word with the name's marks, if it is that name, perhaps after proclitics. Else null.
function withName(word, name) {
  const glyphs = glyphsOf(word), start = glyphs.length - name.length;
  if (start < 0 || folded(spell(glyphs.slice(start))) !== folded(spell(name))) return null;
  const before = bare(word).slice(0, start);
  // Too many words would seem to contain a short name.
  if (start && (name.length < 4 || !/^[وف]?[بكل]?$/.test(before))) return null;
  const proclitics = [...before].map(letter => letter + ("بل".includes(letter) ? KASRA : FATHA));
  const ending = endingOf(name);
  const own = name.map((glyph, i) =>
    i === ending && !glyph.vowel && !isLongVowel(name, i)
      ? {...glyph, vowel: glyphs[start + i].vowel || SUKUN} : {...glyph});
  if (start && own[0].letter === "ا") own[0].vowel = "";
  return proclitics.join("") + spell(own);
}

const isLongVowel = (glyphs, i) =>
  i > 0 && !glyphs[i].shadda && LONG_VOWELS[glyphs[i].letter] === glyphs[i - 1].vowel;

// Whether a reading keeps every mark that the writer gave.
function keepsMarks(reading, written) {
  const glyphs = glyphsOf(reading);
  return glyphsOf(written).every((given, i) =>
    [glyphs[i]?.vowel, ""].includes(given.vowel) && [glyphs[i]?.shadda, ""].includes(given.shadda));
}

// A browser paints a mark in its letter's colour. So a word is drawn over itself, each time with
// fewer marks: [class, text] for each layer above the whole word.
function layersOf(word, written) {
  const given = glyphsOf(written || ""), glyphs = glyphsOf(word), layers = [];
  const theirs = glyphs.map((glyph, i) => {
    const kept = field => given[i]?.[field] === glyph[field] ? glyph[field] : "";
    // The writer's vowel may rest on a shadda of ours.
    const support = kept("vowel") && !kept("shadda") ? glyph.shadda : "";
    return {...glyph, shadda: kept("shadda") || support, vowel: kept("vowel"), dagger: kept("dagger"), support};
  });
  const supports = theirs.map(glyph => glyph.letter + glyph.support).join("");
  if (spell(theirs) !== bare(word)) layers.push(["writers", spell(theirs)]);
  if (supports !== bare(word)) layers.push(["ours", supports]);
  return [...layers, ["letters", bare(word)]];
}
