import csv
import io
import json

import pytest

from tests.corpora.decoding.test_saved_forms import FORMS
from tests.corpora.samples import FIRST, SECOND, as_bytes, gz, items, rejects, texts
from wilddiacs.corpora import Line, ReadOptions, read_blocks

RAW, NORMALIZED = "وصل 3 رجال أمس", "وصل ثلاثة رجال أمس"
MANIFESTS = {
    "ljspeech": ("metadata.csv", "a|{0}|{0}\nb|{1}|{1}\n"),
    "ljspeech, no third column": ("metadata.csv", "a|{0}|\nb|{1}\n"),
    "piper": ("metadata.csv", "a.wav|{0}\n\nb.wav|{1}"),
    "piper, quoted": ("metadata.csv", '"a.wav"|"{0}"\r\n"b.wav"|"{1}"\r\n'),
    "piper, speakers": ("list.txt", "wavs/a 1.wav|أحمد|{0}\nمقطع.WAV|ليلى|{1}\n"),
    "piper, phoneme ids": ("metadata.csv", "a|spk|{0}|1 2 3\nb|spk|{1}|4 5\n"),
    "speaker last": ("metadata.csv", "a|{0}|أحمد\nb|{1}|ليلى\n"),
    "coqui": ("metadata.csv", "audio_file|text|speaker_name\na.wav|{0}|وصل\nb.wav|{1}|ثم\n"),
    "nemo": (
        "train.json",
        '{{"audio_filepath":"/صوت/a.wav",  "text" : "{0}", "n": 1.50, "x": {{"text": "لا"}}}}\n'
        '{{"text": "{1}", "normalized_text": "{1}", "audio_filepath": "b.wav", "speaker": 1}}\n',
    ),
}
each_manifest = pytest.mark.parametrize(("name", "form"), MANIFESTS.values(), ids=MANIFESTS)


def rewritten(name, content, replace=lambda doc_id, text: text, **options):
    blocks = read_blocks(name, lambda: io.BytesIO(as_bytes(content)), ReadOptions(**options))
    return b"".join(block.manifest.rewrite(replace) for block in blocks)


def marked(doc_id, text):
    return text.replace("ل", "لْ")


@each_manifest
def test_only_the_text_is_read_and_rewritten(name, form):
    content = form.format(FIRST, SECOND)
    assert [(line.number, line.text) for line in items(name, content)] == [(1, FIRST), (1, SECOND)]
    expected = form.format(marked("", FIRST), marked("", SECOND))
    assert rewritten(name, content, marked).decode() == expected


@each_manifest
@pytest.mark.parametrize("saved", FORMS)
def test_saved_forms(name, form, saved):
    content = form.format(FIRST, SECOND).replace("\r", "")
    data = gz(FORMS[saved](content))
    assert items(f"{name}.gz", data) == items(name, content)
    assert rewritten(f"{name}.gz", data).decode().splitlines() == content.splitlines()


def test_a_clip_is_a_document_with_a_line_for_each_text():
    assert items("metadata.csv", f"LJ001-0001|{RAW}|{NORMALIZED}\n") == [
        Line("LJ001-0001", 1, RAW),
        Line("LJ001-0001", 2, NORMALIZED),
    ]


def test_the_format_option_settles_the_middle_column():
    row = f"a|أحمد|{FIRST}\n"
    assert texts(items("a.txt", row, format="piper")) == [FIRST]
    assert texts(items("a.txt", row, format="ljspeech")) == ["أحمد", FIRST]
    assert texts(items("a.csv", row, format="text")) == [row.strip()]


@pytest.mark.parametrize(
    ("name", "line"),
    [("a.txt", "1|1|بسم الله"), ("a.csv", "قفا نبك | بسقط اللوى"), ("a.csv", "1,نص")],
)
def test_other_text_with_pipes_is_text(name, line):
    assert items(name, f"{line}\n") == [Line(name, 1, line)]


def test_quotes_and_pipes_in_the_text():
    sentences = ['"قال', 'قال "لا" | ثم ذهب', FIRST]
    file = io.StringIO()
    csv.writer(file, delimiter="|").writerows((f"{n}.wav", s) for n, s in enumerate(sentences))
    assert texts(items("metadata.csv", file.getvalue())) == sentences
    rows = csv.reader(
        io.StringIO(rewritten("a.csv", file.getvalue(), marked).decode()), delimiter="|"
    )
    assert [text for _, text in rows] == [marked("", text) for text in sentences]
    unquoted = "".join(f"{n}|{text}\n" for n, text in enumerate(sentences))
    assert texts(items("metadata.csv", unquoted)) == sentences


def test_nemo_keeps_its_escapes_and_line_breaks():
    row = {"audio_filepath": "a.wav", "text": f'"{FIRST}"\r\n{SECOND}'}
    assert texts(items("m.json", json.dumps(row))) == [f'"{FIRST}"', SECOND]
    expected = json.dumps(row | {"text": marked("", row["text"])})
    assert rewritten("m.json", json.dumps(row), marked).decode() == expected


@pytest.mark.parametrize(
    ("kind", "bad", "reason"),
    [
        ("piper", "بلا فاصل".encode(), "no |"),
        ("piper", "c.wav|قال".encode() + b"\xff", "UTF-8"),
        ("nemo", b'{"audio_filepath": "c.wav", "text": null}', "neither"),
        ("nemo", b"{ }", "neither"),
        ("nemo", b'{"audio_filepath": "c.wav", "text": "\\ud800"}', "surrogate"),
        ("nemo", b'{"audio_filepath": ', "not valid JSON"),
    ],
)
def test_a_bad_row_is_rejected_and_comes_back_as_it_was(kind, bad, reason):
    name, form = MANIFESTS[kind]
    good = form.format(FIRST, SECOND).strip().encode() + b"\n"
    found = items(name, good + bad + b"\n" + good)
    (reject,) = rejects(found)
    assert reason in reject.reason and reject.line == good.count(b"\n") + 1
    assert texts(found) == [FIRST, SECOND] * 2
    done = rewritten(name, good, marked)
    assert rewritten(name, good + bad + b"\n" + good, marked) == done + bad + b"\n" + done
