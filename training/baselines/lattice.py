"""Builds the dictionaries and bigrams of cores, and fits the ranker of endings."""

import functools
from collections import Counter, defaultdict
from itertools import chain

import numpy as np
from sklearn.svm import LinearSVC

from training.baselines.corpus import Corpus, Token
from training.baselines.hmm import count_bigrams
from wilddiacs.arabic import script
from wilddiacs.arabic.marks import BARE, SHADDA, VOWEL
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.baselines import endings
from wilddiacs.engines.baselines.model import BaselineModel
from wilddiacs.engines.baselines.segments import segment

_RANKED_WORDS = 30_000
_NO_ENDING = -1


def train(corpus: Corpus) -> BaselineModel:
    core = functools.cache(_core)
    cores = [list(map(core, sentence)) for sentence in corpus]
    model, states = count_bigrams("lattice", cores)
    words = Counter(token for token in chain(*corpus) if token.codes)
    tails: list[dict[int, str]] = [{} for _ in states]
    for word, _ in words.most_common():
        tail = _tail(word)
        tails[states[core(word)]].setdefault(tail[0], tail.hex())
    model.tables.update(_dictionaries(words), tails=[list(seen.values()) for seen in tails])

    ending = {word: _tail(word)[0] for word in words}
    rows = np.array(list(chain.from_iterable(map(endings.padded, cores))), np.uint32)
    edge = [_NO_ENDING] * 2
    found = ([*edge, *(ending.get(t, _NO_ENDING) for t in sentence), *edge] for sentence in corpus)
    model.arrays.update(_fit_ranker(rows, np.fromiter(chain.from_iterable(found), np.int64)))
    return model


def _core(token: Token) -> Token:
    return token._replace(codes=segment(token.letters).core(token.codes)) if token.codes else token


def _tail(word: Token) -> bytes:
    slot = segment(word.letters).slot
    return bytes([word.codes[slot] & VOWEL]) + word.codes[slot + 1 :]


def _dictionaries(words: Counter[Token]) -> dict[str, dict[str, str]]:
    """The commonest reading of each stem, template, prefix, and suffix after an ending."""
    names = "stems", "templates", "prefixes", "suffixes"
    tables: dict[str, dict[str, Counter[bytes]]] = {name: defaultdict(Counter) for name in names}
    for word, count in words.items():
        cut, tail = segment(word.letters), _tail(word)
        stem, codes = word.letters[cut.start : cut.slot + 1], cut.core(word.codes)[cut.start :]
        if cut.has_article and stem[0] in script.SUN_LETTERS:
            codes = bytes([codes[0] & ~SHADDA]) + codes[1:]
        tables["stems"][stem][codes] += count
        # An unseen word is like the rare ones, so for templates each word counts once.
        tables["templates"][endings.template(stem)][codes] += 1
        tables["prefixes"][word.letters[: cut.start]][word.codes[: cut.start]] += count
        tables["suffixes"][f"{tail[0]}{word.letters[cut.slot + 1 :]}"][tail[1:]] += count
    return {
        name: {key: seen.most_common(1)[0][0].hex() for key, seen in table.items()}
        for name, table in tables.items()
    }


def _fit_ranker(rows: Array, found: Array) -> dict[str, Array]:
    """SVM-rank: a linear SVM on the differences between the right ending and each wrong one."""
    places = np.flatnonzero(found != _NO_ENDING)
    right, keys = found[places], endings.keys(rows, places)
    keys[:, -1] += found[places - 1].clip(min=BARE).astype(np.uint64)
    known, counts = [], []
    for column in keys.T:
        distinct, owners = np.unique(column, return_inverse=True)
        seen = np.bincount(
            owners * endings.ENDINGS + right, minlength=len(distinct) * endings.ENDINGS
        ).reshape(-1, endings.ENDINGS)
        known.append(distinct)
        counts.append(seen.astype(np.int32))
    order = np.argsort(merged := np.concatenate(known))
    table = merged[order], np.concatenate(counts)[order]

    sample = slice(None, None, max(1, len(places) // _RANKED_WORDS))
    is_right = np.eye(endings.ENDINGS, dtype=bool)[right[sample]]
    # A word must not vouch for itself, or the ranker would trust the rarest contexts most.
    others = endings.look_up(*table, keys[sample]) - is_right[:, None]
    features = endings.logprobs(others).transpose(0, 2, 1)
    differences = (features[is_right][:, None] - features)[~is_right]
    signs = np.resize([1, -1], len(differences))
    ranker = LinearSVC(C=0.1, fit_intercept=False, dual=False)
    ranker.fit(differences * signs[:, None], signs)
    return {"keys": table[0], "ending_counts": table[1], "weights": ranker.coef_[0]}
