"""Sentences and rejects as the records that `store/schemas.py` describes."""

from transforms.batch import Rejected, Unit
from transforms.store.schemas import Record
from wilddiacs.choosing.details import WordDetail
from wilddiacs.choosing.editing import Diacritized


def sentence_record(unit: Unit, result: Diacritized) -> Record:
    source, _, line = unit.passage
    return {
        "id": unit.id,
        "source": source,
        "doc_id": line.doc_id,
        "line": line.number,
        "sentence": unit.position,
        "text": unit.sentence.text,
        "diacritized": result.text,
        "has_wild_diacritics": unit.is_wild,
        "well_formed": result.well_formed,
        "confidence": result.confidence,
        "words": result.words,
        "unknown_words": len(result.unknown),
        "genre": line.genre,
        "date": line.date,
        "title": line.title,
        "respelled_words": result.respelled,
        "word_details": None if result.details is None else list(map(_word, result.details)),
        "word_confidences": result.word_confidences,
    }


def _word(word: WordDetail) -> Record:
    analysis = word.chosen.analysis
    return {
        "start": word.start,
        "end": word.end,
        "diacritized": word.diacritized,
        "confidence": word.chosen.probability,
        "origin": analysis.origin.value,
        "unknown": analysis.unknown,
        "runners_up": [{"diacritized": form, "confidence": p} for form, p in word.runners_up],
        "lemma": analysis.lemma or None,
        "part_of_speech": analysis.part_of_speech or None,
        "features": dict(analysis.features),
    }


def reject_record(rejected: Rejected) -> Record:
    source, reject, unit = rejected
    return {"source": source, "sentence": unit.position if unit else None, **reject._asdict()}
