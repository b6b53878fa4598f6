"""Fits the letter tagger: multinomial logistic regression with a Gaussian prior."""

import warnings

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from training.baselines.corpus import Corpus, thin
from training.sources import DataError
from wilddiacs.arabic.marks import CLASSES
from wilddiacs.engines.baselines import maxent
from wilddiacs.engines.baselines.model import BaselineModel

_TOKENS = 400_000
"""About the size of the paper's training set, with punctuation."""
_EPOCHS = 6
_NEVER_SEEN = -100.0


def train(corpus: Corpus) -> BaselineModel:
    static, points, marks, seen = [], [], [], set()
    for sentence in thin(corpus, _TOKENS):
        words = [token.letters for token in sentence]
        for i, (letters, codes) in enumerate(sentence):
            if codes:
                own, context = maxent.word_features(letters), maxent.context_features(words, i)
                static.append(np.hstack([own, context], dtype=np.int32))
                points += [0, 0, *map(ord, letters)]
                marks += [maxent.NO_MARK, maxent.NO_MARK, *codes]
                seen.add(letters)
    running = np.array(marks)
    places = np.flatnonzero(running != maxent.NO_MARK)
    if len(np.unique(running[places])) < 3:
        raise DataError("the vowelled text has fewer than three kinds of mark")
    history = maxent.history_features(
        np.array(points)[places], running[places - 2], running[places - 1]
    )
    rows = np.hstack([np.concatenate(static), history], dtype=np.int32)
    used, columns = np.unique(rows.ravel(), return_inverse=True)
    starts = np.arange(0, rows.size + 1, rows.shape[1], dtype=np.int32)
    matrix = sparse.csr_matrix((np.ones(rows.size, np.float32), columns.astype(np.int32), starts))
    matrix.sum_duplicates()
    fitted = LogisticRegression(solver="saga", max_iter=_EPOCHS, random_state=0)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        fitted.fit(matrix, running[places])
    weights, bias = np.zeros((maxent.ROWS, CLASSES), np.float16), np.full(CLASSES, _NEVER_SEEN)
    weights[np.ix_(used, fitted.classes_)], bias[fitted.classes_] = (
        fitted.coef_.T,
        fitted.intercept_,
    )
    return BaselineModel("maxent", {"words": sorted(seen)}, {"weights": weights, "bias": bias})
