"""A floor under the packaged model, on model-labelled sentences that it was not trained on."""

import operator

from tests.releases.freeze import LABELLED
from wilddiacs import diacritize, wellformed
from wilddiacs.arabic import script, tokens

# The model of the first release gets 96.6%. The rest allows for chance in a retrained one.
FLOOR = 0.95


def test_the_labels_are_well_formed():
    assert [
        f for line in LABELLED.read_text("utf-8").splitlines() for f in wellformed.check(line)
    ] == []


def test_the_packaged_model_gets_most_words_of_bare_text_right():
    labelled = LABELLED.read_text("utf-8")
    right = tokens.tokenize(labelled).words
    found = tokens.tokenize(diacritize(script.strip_marks(labelled))).words
    assert sum(map(operator.eq, found, right)) / len(right) >= FLOOR
