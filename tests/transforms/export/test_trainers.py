"""The formats, against the trainers' own readers, phonemizers and symbol tables."""

import csv
import json
import runpy
from importlib import metadata

import pytest

from tests.transforms.export.runs import export, lines, make_run
from wilddiacs.speech.phonemes import PHONEMES

SENTENCES = [
    "قَالَ «وَصَلَ 3 طُلَّابٍ» — ثُمَّ... عَادَ (مَسَاءً)؛ هَلْ نَامَ؟",
    "شَاهَدَ الْڤِيدْيُو فِي أَگَادِيرَ وَپَارِيسْ وَچَادْ وَژِنِيفْ.",
    "ضَحِكَ الظَّرِيفُ بِغِبْطَةٍ: هَٰذَا خَيْرٌ، وَاللَّٰهِ!",
]


def module_of(package, path):
    """One file of a trainer. Importing its package would need all of its dependencies."""
    try:
        return runpy.run_path(str(metadata.distribution(package).locate_file(path)))
    except metadata.PackageNotFoundError:
        pytest.skip("needs pip install --no-deps -r tests/trainers.txt")


def exported(tmp_path, name):
    flags = "--pausal", "--phonemes", "--stress", "--validation_share=0", "--test_share=0"
    summary = export(make_run(tmp_path / "run", SENTENCES), tmp_path, f"--format={name}", *flags)
    assert summary["kept"]["sentences"] == len(SENTENCES)
    return tmp_path


@pytest.mark.parametrize("name", ["ljspeech", "coqui"])
def test_coqui_reads_the_text_and_the_phonemes(tmp_path, name):
    read = module_of("coqui-tts", "TTS/tts/datasets/formatters.py")[name]
    out = exported(tmp_path, name)
    clips = [out / f"wavs/0-{number}.wav" for number in range(len(SENTENCES))]
    clips[0].parent.mkdir()
    for clip in clips:
        clip.touch()
    for manifest, opening in ("train.csv", "قَالَ «وَصَلَ ثَلَاثَةُ"), ("train.phonemes.csv", "ˈqaːla "):
        items = read(str(out), manifest)
        assert [item["audio_file"] for item in items] == list(map(str, clips))
        assert items[0]["text"].startswith(opening)


def test_piper_has_every_phoneme_and_espeak_reads_every_word(tmp_path):
    known = pytest.importorskip("piper.phoneme_ids").DEFAULT_PHONEME_ID_MAP.keys()
    espeak = pytest.importorskip("piper.phonemize_espeak").EspeakPhonemizer()
    out = exported(tmp_path, "piper")
    for _, phonemes in csv.reader(lines(out / "train.phonemes.csv"), delimiter="|"):
        assert {*phonemes, *"".join(PHONEMES)} <= known
    for _, text in csv.reader(lines(out / "train.csv"), delimiter="|"):
        sentences = espeak.phonemize("ar", text)
        assert {phoneme for sentence in sentences for phoneme in sentence} <= known
        words = " ".join(map("".join, sentences)).split()
        assert len(words) == len(text.replace("— ", "").split())


def test_nemo_has_every_symbol(tmp_path):
    tables = module_of(
        "nemo-toolkit", "nemo/collections/common/tokenizers/text_to_speech/ipa_lexicon.py"
    )
    known = {
        " ",
        *tables["get_grapheme_character_set"]("ar-MSA"),
        *tables["get_ipa_punctuation_list"]("ar-MSA"),
    }
    for row in map(json.loads, lines(exported(tmp_path, "nemo") / "train.json")):
        assert {*row["text"], *row["normalized_text"]} <= known
