import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from wilddiacs import diacritize, engines
from wilddiacs.arabic import tokens
from wilddiacs.engines.neural import cache, model

SENTENCES = list(
    map(tokens.tokenize, ["افتتحت الوزارة مكتبة جديدة.", "123", "كُتب التقرير ثم ترجم", ""])
)


def altered(name, content):
    with (
        zipfile.ZipFile(io.BytesIO(model.packaged())) as old,
        zipfile.ZipFile(saved := io.BytesIO(), "w") as new,
    ):
        for member in old.namelist():
            new.writestr(member, content if member == name else old.read(member))
    return saved.getvalue()


def test_the_packaged_model_is_within_25_mb():
    assert len(model.packaged()) <= 25_000_000


def test_every_word_has_candidates_whose_chances_add_up_to_at_most_one():
    tagged = engines.load_engine().tag(SENTENCES)
    assert list(map(len, tagged)) == [4, 0, 4, 0]
    assert all(0 < sum(c.probability for c in word) <= 1 for words in tagged for word in words)


def test_the_same_letters_are_read_by_their_context():
    assert diacritize("ذهب الولد إلى المدرسة").startswith("ذَهَبَ ")
    assert diacritize("اشترت خاتما من ذهب").endswith(" ذَهَبٍ")


def test_a_full_cache_keeps_the_most_used_words_and_gives_the_same_results(monkeypatch):
    engine = engines.load_engine()
    first = engine.tag(SENTENCES)
    engine.tag(SENTENCES[2:])
    monkeypatch.setattr(cache, "_MOVED_AT_ONCE", 3)
    monkeypatch.setattr(cache, "MOST_LETTERS", 2 * len("كتبالتقريرثمترجم"))
    assert engine.tag(SENTENCES[1:]) == first[1:]
    assert engine.cache.plain == ["كتب", "التقرير", "ثم", "ترجم", "9"]
    assert engine.tag(SENTENCES) == first
    monkeypatch.setattr(cache, "MOST_LETTERS", 1)
    assert engine.tag(SENTENCES) == first


def test_threads_can_share_an_engine():
    engine = engines.load_engine()
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(engine.tag, [SENTENCES] * 8))
    assert results == [engines.load_engine().tag(SENTENCES)] * 8


def test_a_pickle_in_a_model_is_refused():
    np.save(pickled := io.BytesIO(), np.array([{}], object))
    with pytest.raises(engines.EngineError, match="allow_pickle"):
        engines.load_engine(model=altered("weights.npy", pickled.getvalue()))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("model.json", json.dumps({"format_version": 99}), "format version 99"),
        ("model.json", "[", "not a whole WildDiacs model"),
        ("tagger.onnx", "junk", "network does not load"),
    ],
)
def test_a_bad_model_is_refused_with_its_cause(name, content, message):
    with pytest.raises(engines.EngineError, match=message):
        engines.load_engine(model=altered(name, content))


def test_a_cut_off_model_is_refused():
    with pytest.raises(engines.EngineError, match="not a whole WildDiacs model"):
        engines.load_engine(model=model.packaged()[:100_000])


def test_a_first_batch_with_no_known_word():
    assert list(map(len, engines.load_engine().tag([tokens.tokenize("3 شتاينماير")]))) == [1]
