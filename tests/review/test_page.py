"""The review page in a real browser, from opening it to a changed manifest."""

import json
import re
from itertools import product

import pytest

from pipelines import review
from tests.report.browser import CHROMIUM, chromium
from tests.review.sample import SOURCE
from tests.transforms.export.runs import dropped, export, lines
from wilddiacs import diacritize
from wilddiacs.arabic import tokens
from wilddiacs.engines import load_engine
from wilddiacs.pronunciations import with_pronunciations
from wilddiacs.review import page as review_page
from wilddiacs.review.doubts import Row, Word
from wilddiacs.speech import joining
from wilddiacs.speech.line import Token

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")
MENDED = "خَرَجَ مِنَ الْمَدْرَسَةِ مُبَكِّرًا."


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def written(exported):
    assert review.main([f"--input={exported}/tts", f"--output={exported}/review.html"]) == 0
    return exported / "review.html"


@pytest.fixture
def show(browser, written):
    """Any request but for the page itself, any dialog and any error fails the test."""
    events, contexts = [], []

    def open_page(path=written, context=None, **options):
        contexts.append(context or browser.new_context(offline=True, **options))
        page, url = contexts[-1].new_page(), path.as_uri()
        page.set_default_timeout(30_000)
        page.on("request", lambda request: request.url == url or events.append(request.url))
        page.on("dialog", lambda dialog: events.append(dialog.message) or dialog.dismiss())
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(error.stack))
        # Listening from the start, so that a key cannot open the chooser before it is caught.
        page.on("filechooser", lambda _: None)
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert events == []


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def texts(page):
    return page.locator("#rows p").all_text_contents()


def pick(page, reading):
    press(page, str(page.locator("#readings [lang]").all_text_contents().index(reading) + 1))


def save(page, keys, path):
    with page.expect_download() as download:
        press(page, keys)
    download.value.save_as(path)
    return path


def load(page, path):
    with page.expect_file_chooser() as chooser:
        press(page, "l")
    chooser.value.set_files(path)
    return page.locator("#message div").first.text_content()


def test_the_keyboard_alone_leads_to_a_changed_manifest(show, exported, tmp_path):
    page = show()
    assert page.locator("#rows .doubtful").all_text_contents()[:2] == ["مَنِ", "الْمَدْرَسَةَ"]
    before = float(page.inner_text("#errors"))
    pick(page, "مِنَ")
    press(page, "i Enter")
    assert texts(page)[0] == MENDED
    assert page.inner_text("#closed") == "1 of 6"
    assert float(page.inner_text("#errors")) == pytest.approx(before - 1.7, abs=0.11)

    # شْتَايْنْمَايَرْ, letter by letter, and then everywhere.
    press(page, "e o a o o a a o Escape n Enter x")
    assert texts(page)[3] == "قَالَ الْوَزِيرُ لِشْتَايْنْمَايَرْ كَلِمَةً."
    press(page, "ArrowDown ArrowLeft")
    pick(page, "عِشْرُونَ")
    corrections = save(page, "s", tmp_path / "corrections.csv")
    export(exported / "run", tmp_path / "out", "--min_confidence=0", f"--corrections={corrections}")
    assert [line.split("|")[2] for line in lines(tmp_path / "out/metadata.csv")] == [
        MENDED,
        "زَارَ شْتَايْنْمَايَرِ الْمَدِينَةَ أَمْسِ.",
        "قَالَ الْوَزِيرُ لِشْتَايْنْمَايَرْ كَلِمَةً.",
        "قَرَأَ الطَّالِبُ عِشْرُونَ كِتَابًا جَدِيدًا.",
        "نَامَ الطِّفْلُ فِي سَرِيرِهِ.",
    ]
    assert dropped(tmp_path / "out") == {"struck": ["0-2"]}
    summary = json.loads((tmp_path / "out/export.json").read_text())["corrections"]
    assert (summary["approved"], summary["draft"]) == (3, 1)

    names = save(page, "Shift+S", tmp_path / "names.txt").read_bytes()
    assert (
        diacritize("وشتاينماير", engine=with_pronunciations(load_engine(), names)) == "وَشْتَايْنْمَايَرْ"
    )


def test_touch_alone_does_the_same(show):
    page = show(viewport={"width": 768, "height": 1024}, has_touch=True, is_mobile=True)
    page.locator("#readings button", has_text="مِنَ").first.tap()
    page.locator("#rows .word", has_text="الْمَدْرَسَةَ").tap()
    page.locator("#letters button").last.tap()
    page.get_by_role("button", name="كسرة").tap()
    page.tap("#approve")
    page.tap("#strike")
    page.tap("#undo")
    assert texts(page)[0] == MENDED
    assert page.locator("#rows .approved, #rows .struck").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") == 768
    for button in page.locator("footer button").all():
        assert min(map(button.bounding_box().get, ("width", "height"))) >= 44


def test_every_step_can_be_undone_and_done_again(show):
    page = show()
    states = [(texts(page), page.locator(".label").all_text_contents())]
    for keys in "2", "u", "Enter", "o", "n", "x", "ArrowUp r":
        press(page, keys)
        states.append((texts(page), page.locator(".label").all_text_contents()))
        assert states[-1] != states[-2]
    for key, expected in ("z", states[-2::-1]), ("y", states[1:]):
        for state in expected:
            press(page, key)
            assert (texts(page), page.locator(".label").all_text_contents()) == state


def test_impossible_marks_cannot_be_approved(show):
    page = show()
    press(page, "e Shift+U Enter")
    assert page.inner_text("#closed") == "0 of 6"
    assert "impossible" in page.inner_text("#about")


def test_a_number_can_be_reworded_and_a_writers_word_cannot(show):
    page = show()
    press(page, "End ArrowUp t")
    page.fill("#typed", "قَلَمًا")
    press(page, "Enter")
    assert "letters" in page.evaluate("document.querySelector('#typed').validationMessage")
    press(page, "Escape ArrowLeft t")
    page.fill("#typed", "خَمْسَةً وَعِشْرِينَ")
    press(page, "Enter")
    assert texts(page)[4] == "قَرَأَ الطَّالِبُ خَمْسَةً وَعِشْرِينَ كِتَابًا جَدِيدًا."
    assert page.locator("#rows li").nth(4).locator(".doubtful").all_text_contents() == ["الطَّالِبُ"]


def test_work_survives_a_closed_tab_and_moves_in_a_file(show, tmp_path):
    page = show()
    press(page, "2 Enter o n x")
    state = texts(page), page.locator(".label").all_text_contents()
    saved, context = save(page, "s", tmp_path / "saved.csv"), page.context
    page.close()
    reopened, elsewhere = show(context=context), show()
    assert texts(elsewhere) != state[0]
    load(elsewhere, saved)
    for other in reopened, elsewhere:
        assert (texts(other), other.locator(".label").all_text_contents()) == state
        assert other.is_enabled("#save-names")


def test_a_spreadsheets_file_is_loaded_and_its_bad_lines_are_named(show, tmp_path):
    rows = f'Title\n\nID;Text\n0-0;"{MENDED}"\n;\n0-1;{MENDED}\n=1+1;<b>{MENDED}\n'
    (tmp_path / "sheet.csv").write_bytes(rows.replace("\n", "\r\n").encode("utf-16"))
    page = show()
    assert "Loaded 2 rows" in load(page, tmp_path / "sheet.csv")
    assert "Line 6 was left out: its letters differ" in page.inner_text("#message")
    assert texts(page)[0] == MENDED
    assert '"\'=1+1"' in save(page, "s", tmp_path / "saved.csv").read_text("utf-8")


def test_the_writers_marks_are_told_from_ours(show):
    layers = show().locator("#rows .writers")
    assert layers.evaluate_all("all => all.map(layer => layer.dataset.text)") == ["كُتب"]


def test_markup_stays_text(show, tmp_path):
    markup = "</script><script>alert(1)</script><!-- =1+1 &amp;"
    word = Word("نَعَمْ", 0.5, True, ["نَعَمْ"], "نعم")
    row = Row("<b>", f"{word.text} {markup}", markup, SOURCE, [0.5])
    (tmp_path / "page.html").write_bytes(review_page.write([(row, [word])], markup))
    page = show(tmp_path / "page.html")
    assert texts(page) == [row.text]
    assert page.text_content("h1") == page.text_content(".written bdi") == markup
    assert SOURCE in page.text_content(".written")


def test_words_are_joined_as_the_export_joins_them(show):
    firsts = "مِنْ وَمِنْ مَنْ عَنْ قَالَتْ هُمْ عَلَيْهِمْ كَمْ رَمَوْا كَتَبُوا كِتَابٌ فِي اِجْلِسْ"
    seconds = "الْبَيْتِ الشَّمْسِ الَّذِي ابْنِهِ اسْتُخْدِمَ اخْرُجْ الْتَقَى امْرُؤٌ اتَّصَلَ أَبِيهِ"
    lines = list(map("".join, product(firsts.split(), (" ", "، ", " «"), seconds.split())))
    found = show().evaluate(
        """lines => lines.map(line => {
            const parts = line.split(WORD);
            return [said(parts[1], parts, 0), said(parts[3], parts, 1)];
        })""",
        lines,
    )
    for line, words in zip(lines, found, strict=True):
        given = [Token(text, place) for place, text in enumerate(tokens.tokenize(line).tokens)]
        assert words == [token.text for token in joining.join(given) if token.is_word]


def test_a_mark_brings_those_that_depend_on_it(show):
    cases = [
        ("اِسْتَخْدَمَ", 2, "\N{ARABIC DAMMA}", "اسْتُخْدَمَ"),
        ("دَوْلٌ", 0, "\N{ARABIC DAMMA}", "دُولٌ"),
        ("دِينٌ", 0, "\N{ARABIC FATHA}", "دَيْنٌ"),
        ("أَنَّ", 0, "\N{ARABIC KASRA}", "إِنَّ"),
        ("وَالْتِقَاءُ", 3, "\N{ARABIC SHADDA}", "وَالتِّقَاءُ"),
    ]
    found = show().evaluate("cases => cases.map(one => withMark(...one))", cases)
    assert found == [expected for *_, expected in cases]


def test_five_thousand_rows_are_drawn_a_few_at_a_time(show, tmp_path):
    words = [Word(text, 0.5, True, [text], text) for text in re.findall(r"[^ .]+", MENDED)]
    rows = [(Row(f"r{n}", MENDED, MENDED, "", []), words) for n in range(5000)]
    (tmp_path / "page.html").write_bytes(review_page.write(rows, "many"))
    page = show(tmp_path / "page.html")
    press(page, "PageDown End Enter")
    assert page.inner_text("#closed") == "1 of 5,000"
    assert page.locator("#rows li").count() <= 30
