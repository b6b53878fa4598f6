import pytest

from tests.review.sample import ROWS
from tests.transforms.export.runs import export, make_run


@pytest.fixture(scope="session")
def exported(tmp_path_factory):
    """A folder with a `run` and its export, `tts`."""
    root = tmp_path_factory.mktemp("review")
    export(make_run(root / "run", ROWS), root / "tts", "--min_confidence=0")
    return root
