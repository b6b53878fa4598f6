"""Parts the words that a sentence writes as one, so that any engine reads each for itself."""

import re

from wilddiacs.arabic import joined
from wilddiacs.morphology.analyzer import shared_analyzer

# Not the names مايكرو and مايكلسون, which would pass for verbs.
_PARTICLE = re.compile("[وف]?(?:لا|ما(?!يك[رل]))(?=[يت]...)")
SUSPECT = f"{joined.SUSPECT}|{_PARTICLE.pattern}"


def _find_cuts(letters: str) -> tuple[int, ...]:
    """Those that the letters show, or else after the particle in لايجوز and مايقرب."""
    if cuts := joined.find_cuts(letters):
        return cuts
    if not (particle := _PARTICLE.match(letters)) or shared_analyzer().parse(letters):
        return ()
    parses = shared_analyzer().parse(letters[particle.end() :])
    is_verb = any(parse.as_spelled and parse.stem.category.startswith("IV") for parse in parses)
    return (particle.end(),) if is_verb else ()


separate = joined.Separator(_find_cuts)
