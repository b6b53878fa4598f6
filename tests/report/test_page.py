"""Both jobs' pages, in a real browser."""

import io

import numpy as np
import pytest

from tests.pipelines import jobs
from tests.report import corpus
from tests.report.browser import CHROMIUM, chromium
from wilddiacs.arabic import script
from wilddiacs.report.statistics import ROWS
from wilddiacs.speech.duration import seconds

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")
BOTH = pytest.mark.parametrize("job", ["diacritized", "surveyed"])


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def show(browser):
    """Any request but for the page itself, any dialog and any error fails the test."""
    events, pages = [], []

    def open_page(output, **options):
        page, url = browser.new_page(offline=True, **options), (output / "report.html").as_uri()
        pages.append(page)
        page.set_default_timeout(60_000)
        page.on("request", lambda request: request.url == url or events.append(request.url))
        page.on("dialog", lambda dialog: events.append(dialog.message) or dialog.dismiss())
        page.on("console", lambda message: events.append(message.text))
        page.goto(url)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert events == []


def cells(page, table):
    rows = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    return page.locator(f"#{table} tr").evaluate_all(rows)


@BOTH
def test_markup_in_text_and_names_stays_text(job, show, marked_up, request):
    page = show(request.getfixturevalue(job))
    assert page.locator("img, script, u, b b, td b, i:not([data-text])").count() == 0
    assert corpus.MARKUP in page.locator("#samples").text_content()
    assert corpus.FILE_NAME in page.locator("header").text_content()
    assert cells(page, "rejected")[1][::2] == [f"{corpus.FILE_NAME}, line 6", f"{corpus.MARKUP}�"]
    assert cells(page, "skipped")[0][2] == "<b>cover.png"
    assert cells(page, "by-genre")[0] == ["", corpus.GENRE, "news", "All the rest"]
    assert set(cells(page, "by-source")[0]) == {"", corpus.FILE_NAME, "books/"}
    assert str(marked_up) not in page.content()


@BOTH
def test_table_1_stands_beside_the_papers(job, show, request):
    output = request.getfixturevalue(job)
    heading, *rows = cells(show(output), "table-1")
    shown = {title: [row[i] for row in rows] for i, title in enumerate(heading)}
    totals = [record for record in jobs.records(output, "statistics") if not record["source"]]
    for title, total in zip(("As written", "Diacritized"), totals, strict=False):
        for row, cell in zip(ROWS, shown[title], strict=True):
            expected = (
                None if total[row.name] is None else pytest.approx(total[row.name], abs=0.051)
            )
            assert (None if cell == "–" else float(cell.replace("−", "-"))) == expected
    assert ("Diacritized" in shown) == (job == "diacritized")
    assert shown["News"][:4] == ["50,000", "1,416,681", "13.9", "1.3"]


def test_table_2_is_given_as_an_estimate(show, diacritized):
    page, sample = show(diacritized), jobs.report(diacritized)["hint_sample"]
    assert "Estimates, from a sample of 9 marked words" in page.locator("#hints").text_content()
    shown = [row[2] for row in cells(page, "table-2")[1:]]
    assert shown == [f"{100 * count / 9:.1f}" for count in sample["uses"].values()]
    assert any(corpus.ODD_WORD in row[0] and row[1] != row[2] for row in cells(page, "changes"))


def test_each_threshold_leaves_what_the_records_say(show, diacritized):
    rows, records = cells(show(diacritized), "thresholds")[1:], jobs.records(diacritized)
    assert len(rows) == 7
    for threshold, sentences, speech, _ in rows:
        kept = [r for r in records if r["words"] and r["confidence"] >= float(threshold[:4])]
        assert int(sentences) == len(kept)
        expected = sum(seconds(record["diacritized"]) for record in kept)
        assert float(speech.removesuffix(" s")) == pytest.approx(expected, abs=0.51)


def test_bars_are_as_high_as_their_figures(show, surveyed):
    measure = "bars => bars.map(bar => [parseFloat(bar.title), bar.offsetHeight])"
    bars = np.array(show(surveyed).locator(".marks .bars div").evaluate_all(measure))
    assert len(bars) == 2 * 9
    assert bars[:, 1].max() > 100
    assert bars[:, 1] == pytest.approx(bars[:, 0] * bars[:, 1].max() / bars[:, 0].max(), abs=1.5)


def test_samples_copy_as_the_diacritized_text_and_run_right_to_left(show, diacritized):
    page = show(diacritized)
    shown = page.locator(".hinted p").all_inner_texts()
    assert set(shown) == {
        r["diacritized"] for r in jobs.records(diacritized) if r["has_wild_diacritics"]
    }
    for sample in page.locator(".hinted p").all():
        first, second = (word.bounding_box() for word in sample.locator(".word").all()[:2])
        assert first["x"] > second["x"]


def pixels(element):
    from PIL import Image

    return np.asarray(Image.open(io.BytesIO(element.screenshot())).convert("RGB")).astype(int)


def colours(picture):
    """Where it is the writer's orange, our blue, and black."""
    warmth = picture[..., 0] - picture[..., 2]
    return warmth > 170, warmth < -160, picture.max(axis=2) < 70


def test_marks_have_two_colours_and_letters_stay_joined(show, diacritized):
    page = show(diacritized, device_scale_factor=4)
    line = page.locator(".hinted p", has_text="onerror").element_handle()
    line.evaluate("""line => {
        line.replaceChildren(line.querySelector('.word'));
        line.style.cssText = 'flex: none; width: 120px';
    }""")
    word = line.text_content()
    assert script.strip_marks(word) == "كتب"
    writers, ours, letters = colours(pixels(line))
    assert min(writers.sum(), ours.sum()) > 30
    # The damma of كُتب is on the first letter, and ours come after it.
    assert writers.nonzero()[1].mean() > ours.nonzero()[1].mean()
    inked = letters.any(axis=0).nonzero()[0]
    assert (np.diff(inked) == 1).all()

    line.evaluate("(line, word) => line.textContent = word", word)
    plain = colours(pixels(line))[2]
    layered = writers | ours | letters
    # The layers cover the plain word, and are only a little bolder.
    assert (plain & layered).sum() > 0.9 * plain.sum() > 0.5 * layered.sum()


def test_unknown_words_download_as_a_lexicon(show, diacritized):
    page = show(diacritized)
    with page.expect_download() as saving:
        page.get_by_text("Save the list").click()
    assert saving.value.suggested_filename == "lexicon.txt"
    comment, *lines = saving.value.path().read_text("utf-8").splitlines()
    assert comment.startswith("#")
    assert lines[0] == f"{corpus.UNKNOWN}  # 2"
    assert page.locator("#unknown pre").text_content().splitlines() == lines


@BOTH
def test_the_page_fits_a_phone(job, show, request):
    page = show(request.getfixturevalue(job), viewport={"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 375
