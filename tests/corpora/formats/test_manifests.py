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
    "speaker after a duration": ("m.csv", "wavs/0.wav|{0}|2.5|سارة\nwavs/1.wav|{1}|3|سارة\n"),
    "clip last": ("m.csv", "{0}|{0}|a.wav\n{1}|{1}|b.wav\n"),
    "normalized last": ("m.csv", "id|text|text_normalized\na|{0}|{0}\nb|{1}|{1}\n"),
    "raw first": ("m.csv", "id|raw_text|normalized_text\na|{0}|{0}\nb|{1}|{1}\n"),
    "an unknown name for the twin": ("m.csv", "id|text|clean\na|{0}|{0}\nb|{1}|{1}\n"),
    "saved with commas": ("m.csv", "id,raw_text,normalized_text\na,{0},{0}\nb,{1},{1}\n"),
    "spaces in ids": ("m.csv", "ARA NORM 0|{0}\nARA NORM 1|{1}\n"),
    "ids in a .txt": ("train.txt", "LJ001|{0}\nLJ002|{1}\n"),
    "common voice": (
        "validated.tsv",
        "client_id\tpath\tsentence_id\tsentence\tsentence_domain\taccents\n"
        "c\ta.mp3\tf1\t{0}\tالعلوم\tالخليج\nc\tb.mp3\tf2\t{1}\t\tالمغرب\n",
    ),
    "audio folder": ("m.csv", 'speaker,file_name,words\nليلى,a.wav,"{0}"\nليلى,b.wav, {1}\n'),
    "clips and tabs": ("list.txt", "a.wav\t{0}\nb.wav\t{1}\n"),
    "audio folder, jsonl": (
        "metadata.jsonl",
        '{{"file_name": "a.wav", "transcription": "{0}", "speaker": "ليلى"}}\n'
        '{{"file_name": "b.wav", "transcription": "{1}", "speaker": "ليلى"}}\n',
    ),
    "kaldi": ("data/text", "19-198-0001 {0}\nمتحدث_2\t{1}\n"),
    "kaldi, renamed": ("train.txt", "spk1_utt0 {0}\nspk1_utt1 {1}\n"),
    "quoted": ("transcript.txt", '"ARA NORM  0.wav" "{0}"\n"ARA NORM  1.wav" "{1}"\n'),
    "festival": ("txt.done.data", '( ara_0001 "{0}" )\n( ara_0002 "{1}" )\n'),
    "nemo, another key": (
        "train.json",
        '{{"audio_filepath": "a.wav", "text": "{0}", "text_normalized": "{0}"}}\n'
        '{{"audio_filepath": "b.wav", "text": "{1}", "text_normalized": "{1}"}}\n',
    ),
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
    [("a.txt", "1|1|بسم الله"), ("a.csv", "قفا نبك | بسقط اللوى")],
)
def test_other_text_with_pipes_is_text(name, line):
    assert items(name, f"{line}\n") == [Line(name, 1, line)]


@pytest.mark.parametrize(
    "text",
    [
        f"1. {FIRST}\n2. {SECOND}\n",
        f"2020-01-01 {FIRST}\n2020-01-02 {SECOND}\n",
        f"B52 {FIRST}\n",
        f'"نعم" "{FIRST}"\n"لا" "{SECOND}"\n',
        f"\t{FIRST}\n\t{SECOND}\n",
        "قفا نبك من ذكرى\tبسقط اللوى بين الدخول\nفتوضح فالمقراة لم يعف\tلما نسجتها من جنوب\n",
    ],
)
def test_lists_dates_quotations_and_verse_are_text(text):
    assert texts(items("a.txt", text)) == text.splitlines()


def test_a_quotation_across_common_voice_rows_merges_nothing():
    rows = f'path\tsentence\tage\na.mp3\t"{FIRST}\t2\nb.mp3\t{SECOND}"\t3\n'
    assert texts(items("a.tsv", rows)) == [f'"{FIRST}', f'{SECOND}"']


def test_a_cell_of_several_lines_is_written_back():
    form = 'file_name,text,n\r\na.wav,"{0}\n""{1}""",1\r\nb.wav,{0},2'
    expected = form.format(marked("", FIRST), marked("", SECOND))
    assert rewritten("a.csv", form.format(FIRST, SECOND), marked).decode() == expected


def test_the_text_field_option_picks_a_transcripts_column():
    form = "file_name,question,answer\na.wav,{0},{1}\n"
    done = rewritten("a.csv", form.format(FIRST, SECOND), marked, text_field="answer")
    assert done.decode() == form.format(FIRST, marked("", SECOND))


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
