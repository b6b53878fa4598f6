"""Small corpora of our own in each format, and the means to pack and read them."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import zstandard

from wilddiacs.corpora import Line, ReadOptions, Reject, read

FIRST = "وصل القطار إلى المحطة في الصباح."
SECOND = "ثم غادر الوفدُ المدينة، ولم يعد."
THIRD = "انتهى الاجتماع قبل الظهر."
TEXTS = [FIRST, SECOND, THIRD]

PLAIN = "".join(f"{text}\n" for text in TEXTS)
JSONL = "".join(json.dumps({"text": text}, ensure_ascii=False) + "\n" for text in TEXTS)


def gigaword(*paragraphs, doc_id="AFP_ARB_20070301.0001"):
    body = "".join(f"<P>\n{paragraph}\n</P>\n" for paragraph in paragraphs)
    return f'<DOC id="{doc_id}" type="story" >\n<TEXT>\n{body}</TEXT>\n</DOC>\n'


def tei(*paragraphs, symbol="A/55/1", prolog='<?xml version="1.0" encoding="utf-8"?>\n'):
    body = "".join(
        f'<p id="{n}">\n  <s id="{n}:1" lang="ar">{paragraph}</s>\n</p>\n'
        for n, paragraph in enumerate(paragraphs, 1)
    )
    return (
        f"{prolog}<TEI.2>\n<teiHeader><fileDesc><publicationStmt><date>20000914</date>\n"
        f'<idno type="jobno">N01</idno><idno type="symbol">{symbol}</idno>\n'
        "<availability><p>No warranty.</p></availability></publicationStmt></fileDesc>\n"
        f"</teiHeader>\n<text>\n<body>\n{body}</body>\n</text>\n</TEI.2>\n"
    )


def page(body):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<html xmlns="http://www.w3.org/1999/xhtml">\n'
        f"<head><title>عنوان الصفحة</title></head>\n<body><div>{body}</div></body></html>\n"
    )


def epub_files(pages, package_extra=""):
    """`pages` maps file stems to bodies, in spine order. They are stored in the reverse."""
    items = "".join(f'<item id="i{n}" href="Content/{s}.xhtml"/>' for n, s in enumerate(pages))
    spine = "".join(f'<itemref idref="i{n}"/>' for n in range(len(pages)))
    return {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfile full-path="EPUB/package.opf"/></container>',
        "EPUB/package.opf": (
            "<package><metadata><dc:title>رحلة</dc:title><dc:date>2015</dc:date></metadata>"
            f"<manifest>{items}</manifest><spine>{spine}</spine>{package_extra}</package>"
        ),
        **{f"EPUB/Content/{stem}.xhtml": page(pages[stem]) for stem in reversed(pages)},
    }


def wikiextractor(*paragraphs, doc_id=7):
    body = "".join(f"{paragraph}\n" for paragraph in paragraphs)
    return f'<doc id="{doc_id}" url="u?curid={doc_id}" title="قطار">\n{body}\n</doc>\n'


def srt(*cues):
    return "".join(
        f"{n}\n00:00:0{n},000 --> 00:00:0{n},900\n{cue}\n\n" for n, cue in enumerate(cues, 1)
    )


def word_part(body):
    return (
        '<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
        f'xmlns:mc="mc"><w:body>{body}</w:body></w:document>'
    )


def docx(*paragraphs):
    body = "".join(f"<w:p><w:r><w:t>{paragraph}</w:t></w:r></w:p>" for paragraph in paragraphs)
    return zip_of({"word/document.xml": word_part(body)})


def parquet(columns, **options):
    buffer = io.BytesIO()
    pq.write_table(pa.table(columns), buffer, **options)
    return buffer.getvalue()


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def zip_of(files, method=zipfile.ZIP_DEFLATED, buffer=None):
    buffer = buffer or io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, content in files.items():
            archive.writestr(zipfile.ZipInfo(path), as_bytes(content), method)
    return buffer.getvalue()


def tar_of(files, format=tarfile.GNU_FORMAT):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", format=format) as archive:
        for path, content in files.items():
            info = tarfile.TarInfo(path)
            info.size = len(as_bytes(content))
            archive.addfile(info, io.BytesIO(as_bytes(content)))
    return buffer.getvalue()


def gz(content):
    return gzip.compress(as_bytes(content), 6, mtime=0)


COMPRESSORS = {
    "gz": gz,
    "bz2": lambda data: bz2.compress(data, 1),
    "xz": lambda data: lzma.compress(data, preset=0),
    "zst": zstandard.ZstdCompressor(write_checksum=True).compress,
}
TEXT_SAMPLES = {
    "a.txt": PLAIN,
    "a.jsonl": JSONL,
    "afp_arb_200703": gigaword(*(text.replace(" ", "\n", 1) for text in TEXTS)),
    "a.xml": tei(*TEXTS),
    "metadata.csv": "".join(f"{n}.wav|{text}|{text}\n" for n, text in enumerate(TEXTS)),
    "manifest.json": JSONL.replace("{", '{"audio_filepath": "a.wav", '),
    "array.json": json.dumps([{"text": text} for text in TEXTS], ensure_ascii=False, indent=1),
    "a.csv": "id,content\n" + "".join(f'{n},"{text}"\n' for n, text in enumerate(TEXTS)),
    "a.tsv": "".join(f"رياضة\t{text}\n" for text in TEXTS),
    "wiki_00": wikiextractor(*TEXTS),
    "opus.xml": "<document>\n" + "".join(f"<s>{text}</s>\n" for text in TEXTS) + "</document>\n",
    "a.html": "<!DOCTYPE html>\n<title>خبر</title>\n" + "".join(f"<p>{t}\n" for t in TEXTS),
    "text": "".join(f"utt{n} {text}\n" for n, text in enumerate(TEXTS)),
    "a.srt": srt(*(text.replace(" ", "\n", 1) for text in TEXTS)),
}
BOOK = epub_files({"one": f"<p>{FIRST}</p>\n<p>{SECOND}</p>", "two": f"<p>{THIRD}</p>"})


def numbered(count):
    return [f"خبر عاجل رقم {n * 7919 % 100_003}" for n in range(count)]


def items(name, content, **options):
    return list(read(name, lambda: io.BytesIO(as_bytes(content)), ReadOptions(**options)))


def texts(found):
    return [item.text for item in found if isinstance(item, Line)]


def rejects(found):
    return [item for item in found if isinstance(item, Reject)]


def reasons(found):
    return " | ".join(reject.reason for reject in rejects(found))
