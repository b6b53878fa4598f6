"""Buckwalter's tags and categories as CAMeL's features."""

import re

from wilddiacs.arabic import marks
from wilddiacs.morphology.buckwalter import Entry
from wilddiacs.morphology.morphemes import Stem

Features = dict[str, str]

NEUTRAL = {
    **dict.fromkeys(("asp", "vox", "mod", "per", "gen", "num", "stt", "cas"), "na"),
    **dict.fromkeys(("prc3", "prc2", "prc1", "prc0", "enc0"), "0"),
}

_PARTS_OF_SPEECH = {
    "NOUN": "noun",
    "NOUN_PROP": "noun_prop",
    "ADJ": "adj",
    "GENTILIC": "adj",
    "ADV": "adv",
    "PREP": "prep",
    "CONJ": "conj",
    "ABBREV": "abbrev",
    "INTERJ": "interj",
    "NEG_PART": "part_neg",
    "INTERROG_PART": "part_interrog",
    "FUT_PART": "part_fut",
    "REL_PRON": "pron_rel",
    "DEM_PRON": "pron_dem",
    "PRON": "pron",
}
_ASPECTS = {"PV": "p", "IV": "i", "CV": "c"}
_AGREEMENT = "([123]?)([MF]?)([SDP])"
_SUBJECT = re.compile(f"(?:IV|.VSUFF_SUBJ:){_AGREEMENT}")
_OBJECT = re.compile(f"(POSS_PRON_|PRON_|.VSUFF_DO:){_AGREEMENT}")
_NOUN_SUFFIX = re.compile("NSUFF_([MF])[A-Z]+_([SDP])[A-Z]_?([A-Z]*)")
_CASES = {
    **dict.fromkeys((marks.DAMMA, marks.DAMMATAN), "n"),
    **dict.fromkeys((marks.FATHA, marks.FATHATAN), "a"),
    **dict.fromkeys((marks.KASRA, marks.KASRATAN), "g"),
}
_TAGGED_CASES = {"NOM": "n", "ACC": "a", "ACCGEN": "g"}
_MOODS = {marks.DAMMA: "i", marks.FATHA: "s", marks.SUKUN: "j"}
_PREPOSITIONS = {"ب": "bi_prep", "ك": "ka_prep", "ل": "li_prep"}
_PARTICLES = {
    "FUT": "sa_fut",
    "SUBJUNC": "li_sub",
    "EMPHATIC_PARTICLE": "la_emph",
    "RESULT_CLAUSE_PARTICLE": "la_rc",
}


def of_stem(entry: Entry, stem: Stem) -> Features:
    if aspect := _ASPECTS.get(stem.category[:2]):
        voice = "p" if stem.is_learned or "Pass" in stem.category else "a"
        mood = "u" if aspect == "i" else "na"
        return {"pos": "verb", **NEUTRAL, "asp": aspect, "vox": voice, "mod": mood}
    is_noun = stem.category[0] == "N"
    names = (_PARTS_OF_SPEECH.get(re.sub("_[123MF][A-Z]*$", "", tag)) for tag in entry.tags)
    pos = "noun_prop" if stem.is_name else next(filter(None, names), "noun" if is_noun else "part")
    nominal = {"gen": "m", "num": "s", "stt": "i", "cas": "u"} if is_noun else {}
    return {"pos": pos, **NEUTRAL, **nominal}


def of_prefix(entry: Entry) -> Features:
    features = _subject(entry)
    if "CONJ" in entry.tags:
        features["prc2"] = "wa_conj" if entry.form[0] == "و" else "fa_conj"
    if "PREP" in entry.tags:
        features["prc1"] = next(filter(None, map(_PREPOSITIONS.get, entry.form)))
    if particle := next(filter(None, map(_PARTICLES.get, entry.tags)), None):
        features["prc1"] = particle
    if "DET" in entry.tags:
        features |= {"prc0": "Al_det", "stt": "d"}
    return features


def of_suffix(entry: Entry, stem_category: str, ending: int) -> Features:
    """`ending` is the vowel of case or mood that was added, if any."""
    features, tags = _subject(entry), " ".join(entry.tags)
    if attached := _OBJECT.search(tags):
        role = {"POSS_PRON_": "poss", "PRON_": "pron"}.get(attached[1], "dobj")
        features["enc0"] = f"{''.join(attached.groups()[1:]).lower()}_{role}"
    if stem_category[0] == "N":
        if noun := _NOUN_SUFFIX.search(tags):
            features |= {"gen": noun[1].lower(), "num": noun[2].lower()}
        if case := (noun and _TAGGED_CASES.get(noun[3])) or _CASES.get(ending):
            features["cas"] = case
        if "POSS" in tags or (stem_category[:5] != "Nprop" and marks.BARE < ending < marks.SUKUN):
            features["stt"] = "c"
    elif stem_category[:2] == "IV":
        tagged = "i" if "MOOD:I" in tags else "s" if "MOOD:SJ" in tags else None
        if mood := "j" if ending and stem_category[:4] == "IV_0" else tagged or _MOODS.get(ending):
            features["mod"] = mood
    return features


def _subject(entry: Entry) -> Features:
    match = next(filter(None, map(_SUBJECT.match, entry.tags)), None)
    values = map(str.lower, match.groups() if match else ())
    return {name: v for name, v in zip(("per", "gen", "num"), values, strict=False) if v}
