import pytest

from wilddiacs import diacritize, engines
from wilddiacs.choosing.pronunciations import with_pronunciations

LIST = "# names\nشْتَايْنْمَايَرْ\nمَنْطِقَة  # the engine adds the case\nجُدَّة\nريكيافيك\n\nدُبَيّْ\n"


@pytest.fixture(scope="module")
def engine():
    return with_pronunciations(engines.load_engine(), LIST.encode())


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("سافر شتاينماير", "شْتَايْنْمَايَرْ"),
        ("قال لشتاينماير", "لِشْتَايْنْمَايَرْ"),
        ("نعيش في المنطقة", "الْمَنْطِقَةِ"),
        ("هذه منطقة", "مَنْطِقَةٌ"),
        pytest.param("نعيش في المِنطقة", "الْمِنْطَقَةِ", id="the writer's marks come first"),
    ],
)
def test_the_list_wins(engine, text, word):
    assert diacritize(text, engine=engine).split()[-1] == word


def test_an_entry_with_no_marks_is_ignored(engine):
    assert diacritize("إلى ريكيافيك", engine=engine) == diacritize("إلى ريكيافيك")


def test_the_list_is_part_of_the_identity(engine):
    plain = engines.load_engine()
    assert len({plain.identity, engine.identity, with_pronunciations(plain, b"").identity}) == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_list_as_windows_saves_it(encoding):
    engine = with_pronunciations(engines.load_engine(), LIST.replace("\n", "\r\n").encode(encoding))
    assert diacritize("شتاينماير", engine=engine) == "شْتَايْنْمَايَرْ"


@pytest.mark.parametrize(
    ("content", "cause"),
    [("جُدَّة\nنِيُو يُورْكْ", "line 2: .* one Arabic word"), ("جُدَّة\nجِدَّة", "line 2: .* another reading")],
)
def test_a_bad_entry_is_refused_by_its_line(content, cause):
    with pytest.raises(engines.EngineError, match=cause):
        with_pronunciations(engines.load_engine(), content.encode())
