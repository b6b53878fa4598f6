import pytest

from wilddiacs.engines.syntax.morphology import Morphology


@pytest.fixture(scope="session")
def read():
    """The readings of a vowelled phrase, after the stop that opens a sentence."""
    morphology = Morphology()
    return lambda text: [morphology.read(token) for token in f". {text}".split()]
