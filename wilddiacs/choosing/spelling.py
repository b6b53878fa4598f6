"""`--restore_spelling`: write the hamzas, final ya and ta marbuta that the chosen reading implies.

This is the one step that changes letters, and never their number.
"""

import functools
import operator
from collections.abc import Sequence

from wilddiacs.arabic import forms, hints, scheme, script
from wilddiacs.arabic.context import Context
from wilddiacs.arabic.marks import BARE, DAGGER, FATHA, FATHATAN, KASRA, KASRATAN, SUKUN, VOWEL
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing import editing
from wilddiacs.choosing.editing import Diacritized
from wilddiacs.engines.analysis import Candidate, Origin
from wilddiacs.morphology.analyzer import shared_analyzer


def edit(
    sentence: Sentence, chosen: Sequence[Candidate], setting: Context = Context.FULL
) -> Diacritized:
    """`editing.edit`, of the sentence respelled."""
    parts, restored = sentence.parts.copy(), list(chosen)
    for index, (i, candidate) in enumerate(zip(sentence.word_places, chosen, strict=True)):
        if candidate.analysis.origin == Origin.ABBREVIATION:
            continue
        if change := _restore_word(parts[i], candidate.analysis.form):
            parts[i] = change[0]
            restored[index] = candidate._replace(
                analysis=candidate.analysis._replace(form=change[1])
            )
    result = editing.edit(Sentence("".join(parts), parts), restored, setting)
    return result._replace(respelled=sum(map(operator.ne, parts, sentence.parts)))


@functools.lru_cache(maxsize=1 << 17)
def _restore_word(word: str, form: str) -> tuple[str, str] | None:
    letters = hints.read_hints(word).letters
    if letters != script.strip_marks(word):
        return None  # Tatweel, ligatures and borrowed letters are the writer's own choice.
    right, fixed = _restore(letters, forms.from_form(form)[0], forms.to_reading(form))
    if right == letters:
        return None
    new = iter(right)
    return "".join(c if c in script.MARKS else next(new) for c in word), forms.to_form(right, fixed)


def restore(letters: str, codes: bytes) -> tuple[str, bytes]:
    """The right letters of a marked word in plain letters, and their codes."""
    reading = bytes(code & ~DAGGER for code in codes)
    right, fixed = _restore(letters, scheme.mark_wasla(letters, reading)[0], reading)
    return right, bytes(new | old & DAGGER for new, old in zip(fixed, codes, strict=True))


def is_listed(letters: str, codes: bytes) -> bool:
    """Whether the analyzer's tables have this reading, however its hamzas are spelled."""
    return _listed_spelling(letters, bytes(code & ~DAGGER for code in codes)) is not None


def _restore(letters: str, marked: str, codes: bytes) -> tuple[str, bytes]:
    """`marked` is `letters` with alif wasla as ٱ."""
    right = _listed_spelling(letters, codes) or "".join(
        _implied_letter(marked, codes, i) for i in range(len(codes))
    )
    if right.replace(script.WASLA, "ا") == letters:
        return letters, codes
    fixed = bytearray(codes)
    for i, letter in enumerate(right):
        # إستخدام: the hamza was never there, and its kasra goes to the article's lam.
        if letter == script.WASLA and fixed[i]:
            fixed[i] = BARE
            if i and fixed[i - 1] == SUKUN:
                fixed[i - 1] = KASRA
    return right.replace(script.WASLA, "ا"), bytes(fixed)


def _listed_spelling(letters: str, codes: bytes) -> str | None:
    """How the tables spell this reading. Only they can tell ة from ه, or a wasla from a hamza."""
    parses = [parse for parse in shared_analyzer().parse(letters) if codes in parse.readings]
    return min(parses, key=lambda parse: not parse.as_spelled).spelling if parses else None


def _implied_letter(letters: str, codes: bytes, i: int) -> str:
    """A vowelled alif is a hamza; a last weak letter is ى after fatha and else ي."""
    letter, vowel, before = letters[i], codes[i] & VOWEL, codes[i - 1] & VOWEL if i else SUKUN
    if letter == "ا" and vowel:
        return "إ" if vowel in (KASRA, KASRATAN) else "أ"
    if letter == "ا" and (
        i == 0
        or (i - 1 == scheme.article_lam(letters.replace(script.WASLA, "ا")) and before == SUKUN)
    ):
        return "آ"
    if letter in "ىي" and i == len(letters) - 1:
        return "ى" if not codes[i] and before in (FATHA, FATHATAN) else "ي"
    return letter
