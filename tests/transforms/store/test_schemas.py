import pytest

from tests.pipelines.jobs import ROOT
from transforms.store.schemas import REJECT, SENTENCE, STATISTICS
from transforms.summary import COUNTS

FIELDS = [field["name"] for schema in (SENTENCE, REJECT, STATISTICS) for field in schema["fields"]]


@pytest.mark.parametrize("names", [FIELDS, COUNTS], ids=["avro", "run.json"])
def test_the_manual_has_every_field(names):
    manual = (ROOT / "docs/output.md").read_text("utf-8")
    assert [name for name in names if f"`{name}`" not in manual] == []
