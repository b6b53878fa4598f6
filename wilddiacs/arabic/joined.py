"""Names and phrases that are written without their space, such as عبدالله and ماشاء."""

import re
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from wilddiacs.arabic import hints, script, tokens
from wilddiacs.arabic.marks import SHADDA, SUKUN
from wilddiacs.arabic.memo import Memo
from wilddiacs.arabic.tokens import Sentence

NAME_HEADS = {
    script.fold(script.strip_marks(stem)): stem
    for stem in re.findall(
        r"\S+",
        """
        عَبْد عُبَيْد نَصْر سَعْد فَتْح فَضْل خَيْر جَار جَاد عَطَاء رِزْق ضَيْف حَمْد حِزْب فَرَج لُطْف شُكْر هِبَة
        عِزّ نُور بَدْر سَيْف زَيْن شَمْس نَجْم فَخْر بَهَاء عَلَاء ضِيَاء صَلَاح عِمَاد جَمَال كَمَال جَلَال حُسَام
        شِهَاب نَاصِر شَرَف تَاج سِرَاج عِصَام بُرْهَان تَقِيّ مُحِبّ كَفْر دَيْر دَار
        """,
    )
}
"""The nouns that open compound names, without their ending, by their folded letters."""

_BEFORE = "[وف]?[بلك]?"
# Each matches the first word of two, in folded letters.
_FIRST_WORDS = (
    # The divine name has room for one conjunction or oath. Another is a word apart: فَوَاللَّٰهِ.
    "[وف](?=(?:و|ا[وف]?[بت])الله$)|ا[وف](?=والله$)|ي(?=الله$)",
    # No word but the divine name ends in these letters.
    "(?!ا?[وف]{0,2}ا?[بتك]?الله$).{2,}(?=الله$)",
    f"{_BEFORE}(?:الحمد|الشكر|حمدا|شكرا|حاشا)(?=لله$)|و?الله(?=اكبر$|اعلم$)",
    f"{_BEFORE}(?:ال)?عبد(?=ال..|ربه?$)",
    f"{_BEFORE}(?:{'|'.join(NAME_HEADS)}|ذو|ا?بن|غير|عبر|اب[ويا])(?=ال(?!ه.{{0,2}}$|ات)...)",
    # Not أبواب، أبويه، أبوهما، أبوتك or a Greek name.
    "و?ابو(?=...)(?!ا|رات|ي(?!وسف|عقوب|زيد|حيي|اسر)|[هك]ما$|ت(?:ه|ك|نا)|ل[ولي]|قراط|فيس|سه)",
    f"{_BEFORE}اب[ويا](?=(?:بكر|ظبي|طالب|زيد)$)",
    "[وف]?ان(?=شاءالله$)|[وف]?ما(?=(?:شاء|(?:زال|دام|برح|[يت]زال)(?:ت|تا|ا|وا|ون|ان)?|[زد][لم](?:ت|نا))$)",
    "[وف]?لا(?=(?:سيما|بد|شك|باس|ريب|داعي|شيء|زل(?:ت|نا)|[يتن]?زال(?:ت|وا|ون|ان)?)$)",
    "[وف]?لا(?=(?:حول|قوه|اله|علاقه|محاله|مانع|مفر|غني|فرق|حاجه|اساس|مجال)$)",
    "يا(?=(?:رب|ربي|ربنا|ليت|ليتني|رسول|ايها|اخي|سيدي|تري)$)",
)
_FIRST_WORD = re.compile("|".join(_FIRST_WORDS))
_IN_SHA_ALLAH = re.compile("[وف]?ان(?=شاء)")
WORD_END = re.compile("ة(?=..)|(?<=..)ى(?=ال...)")
"""Letters that only end a word."""
SUSPECT = f"{_FIRST_WORD.pattern}|{_IN_SHA_ALLAH.pattern}"
"""Matches the folded letters of any other word that may be parted."""
_LONGEST = 30


def find_cuts(letters: str) -> tuple[int, ...]:
    """Where another word starts inside these plain letters."""
    if len(letters) > _LONGEST:
        return ()
    folded = script.fold(letters)
    first = WORD_END.search(letters) or _FIRST_WORD.match(folded)
    if not first:
        return ()
    cut = first.end()
    # In إنشاءالله the first two letters are a word, though إنشاء is one too.
    inner = _IN_SHA_ALLAH.match(folded) if folded.endswith("شاءالله") else None
    before = (inner.end(),) if inner else find_cuts(letters[:cut])
    return *before, cut, *(cut + later for later in find_cuts(letters[cut:]))


class Separator:
    """Gives each joined word of a sentence a token of its own, with an empty gap between."""

    def __init__(self, find: Callable[[str], Sequence[int]] = find_cuts) -> None:
        self._find = find
        self.pieces = Memo(self._cut, 1 << 16)

    def __call__(self, sentence: Sentence, among: Sequence[int] | None = None) -> Sentence:
        """`among` has the places of the only tokens that need a look."""
        found = sentence.tokens
        pieces = {
            i: own
            for i in (range(len(found)) if among is None else among)
            if (own := self.pieces[found[i]] or _in_sha_allah(*found[i : i + 2]))
        }
        if not pieces:
            return sentence
        parts = sentence.parts[:1]
        for i, gap in enumerate(sentence.parts[2::2]):
            parts += [part for piece in pieces.get(i, [found[i]]) for part in (piece, "")]
            parts[-1] = gap
        return Sentence(sentence.text, parts)

    def _cut(self, token: str) -> tuple[str, ...]:
        return _pieces(token, self._find(tokens.letters_of(token))) if tokens.is_word(token) else ()


separate = Separator()


def spaced(word: str) -> tuple[str, ...]:
    """The words that one written word stands for. A proclitic stays on its word."""
    found = separate.pieces[word]
    return found if found and len(tokens.letters_of(found[0])) > 1 else (word,)


def is_joined(parts: list[str], index: int) -> bool:
    """Whether the token at this index of a sentence's parts is the rest of the word before it."""
    return (
        1 < index < len(parts)
        and not parts[index - 1]
        and tokens.is_word(parts[index])
        and tokens.is_word(parts[index - 2])
    )


def groups(parts: list[str]) -> list[range]:
    """The runs of a sentence's tokens that are written as one word."""
    found: list[range] = []
    for index in [i for i, gap in enumerate(parts[::2]) if not gap and is_joined(parts, 2 * i + 1)]:
        start = found.pop().start if found and found[-1].stop == index else index - 1
        found.append(range(start, index + 1))
    return found


def _in_sha_allah(token: str, following: str = "") -> tuple[str, ...]:
    """إنشاء is "founding", but before the divine name it is إِنْ شَاءَ."""
    if tokens.letters_of(following) != "الله" or not tokens.is_word(token):
        return ()
    letters = script.fold(tokens.letters_of(token))
    first = _IN_SHA_ALLAH.match(letters)
    return _pieces(token, [first.end()]) if first and letters.endswith("شاء") else ()


def _pieces(word: str, cuts: Sequence[int]) -> tuple[str, ...]:
    """The written word in pieces, or none. A ligature cannot be cut."""
    if not cuts:
        return ()
    # No word starts with a sukun or a shadda, so a writer who gave one meant a single word.
    written = hints.read_hints(word).codes
    cuts = [cut for cut in cuts if written[cut] != SUKUN and not written[cut] & SHADDA]
    starts = [i for i, character in enumerate(word) if character in script.PLAIN_LETTERS]
    counts = accumulate((len(script.PLAIN_LETTERS[word[i]]) for i in starts), initial=0)
    places = [start for start, count in zip(starts, counts, strict=False) if count in cuts]
    return tuple(word[a:b] for a, b in pairwise([0, *places, len(word)])) if places else ()
