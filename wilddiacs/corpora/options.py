"""The user's say in how inputs are read."""

from dataclasses import dataclass

from wilddiacs.corpora.decoding.encoding import codec_name

FORMATS = (
    *("auto", "text", "jsonl", "json", "csv", "tsv", "gigaword", "wikiextractor", "tei", "opus"),
    *("html", "epub", "parquet", "docx", "ljspeech", "piper", "nemo", "kaldi", "subtitles"),
)


@dataclass(frozen=True)
class ReadOptions:
    """`--format`, `--encoding` and `--text_field`. A bad value raises a one-line ValueError."""

    format: str = "auto"
    encoding: str | None = None
    text_field: str = "text"

    def __post_init__(self) -> None:
        if self.format not in FORMATS:
            raise ValueError(f"--format: {self.format!r} is not one of {', '.join(FORMATS)}")
        if not self.text_field:
            raise ValueError("--text_field: the name is empty")
        codec_name(self.encoding)
