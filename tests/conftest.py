from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from wilddiacs.engines import EngineError, load_engine

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def transformer():
    try:
        return load_engine("transformer")
    except EngineError as error:
        if "cannot fetch" not in str(error):
            raise
        pytest.skip("needs FacebookAI/xlm-roberta-base from Hugging Face")


@pytest.fixture(scope="session", params=["neural", "transformer"])
def each_engine(request):
    """Both engines whose models are packaged."""
    return load_engine() if request.param == "neural" else request.getfixturevalue("transformer")


@pytest.fixture(scope="session")
def shared_folder():
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs the data and evaluation sets in ../shared")
    return folder
