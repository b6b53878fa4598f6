"""Each format, in each form that people save it in, reads as the clean file does."""

import codecs

import pytest

from tests.corpora.samples import (
    BOOK,
    COMPRESSORS,
    TEXT_SAMPLES,
    TEXTS,
    gz,
    items,
    rejects,
    tar_of,
    texts,
    zip_of,
)

FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be-bom": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "utf-32-be": lambda text: text.encode("utf-32-be"),
    "windows-1256": lambda text: text.encode("cp1256"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-final-newline": lambda text: text.rstrip("\n").encode(),
    "notepad": lambda text: text.replace("\n", "\r\n").rstrip().encode("utf-16"),
}
each_sample = pytest.mark.parametrize(("name", "text"), TEXT_SAMPLES.items(), ids=TEXT_SAMPLES)


@each_sample
@pytest.mark.parametrize("form", FORMS)
def test_saved_form(name, text, form):
    clean, data = items(name, text), FORMS[form](text)
    assert texts(clean) == TEXTS
    assert items(name, data) == clean
    assert items(f"{name}.gz", gz(data)) == clean
    assert items("all.tar", tar_of({name: data})) == clean


@pytest.mark.parametrize("form", FORMS)
def test_saved_form_inside_a_book(form):
    files = {path: FORMS[form](text) for path, text in BOOK.items()}
    assert items("b.epub", zip_of(files)) == items("b.epub", zip_of(BOOK))


@each_sample
@pytest.mark.parametrize("kind", COMPRESSORS)
def test_compressed(name, text, kind):
    pack, data, clean = COMPRESSORS[kind], text.encode(), items(name, text)
    members = pack(data[:31]) + pack(b"") + pack(data[31:]) + bytes(700)
    assert items(f"{name}.{kind.upper()}", pack(data)) == clean
    assert items(f"{name}.{kind}", members) == clean
    assert items(name, pack(data)) == clean
    assert items(f"{name}.{kind}", data) == clean


@pytest.mark.parametrize(
    "data", [*TEXT_SAMPLES.values(), zip_of(BOOK), gz(zip_of(BOOK))], ids=lambda _: ""
)
@pytest.mark.parametrize("name", ["gs://bucket/ملف [١] (نسخة)", "DATA.TXT", "caf\udce9"])
def test_content_decides_whatever_the_name(name, data):
    found = items(name, data)
    assert texts(found) == TEXTS
    assert not rejects(found)
    assert found[0].doc_id.encode()
