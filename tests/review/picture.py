"""Makes the README's picture from a real run: python -m tests.review.picture"""

import tempfile
from pathlib import Path

from pipelines import diacritize, export, review
from tests.pipelines.jobs import ROOT
from tests.report.browser import chromium


def main():
    with tempfile.TemporaryDirectory() as out, chromium() as browser:
        corpus, one_worker = Path(__file__).with_name("script.txt"), "--direct_num_workers=1"
        diacritize.main([f"--input={corpus}", f"--output={out}/run", one_worker])
        export.main([f"--input={out}/run", f"--output={out}/tts", "--min_confidence=0", one_worker])
        review.main([f"--input={out}/tts", f"--output={out}/review.html"])
        page = browser.new_page(viewport={"width": 1120, "height": 646}, device_scale_factor=1.5)
        page.goto(Path(out, "review.html").as_uri())
        page.screenshot(path=ROOT / "docs/review.png")


if __name__ == "__main__":
    main()
