"""Why text is left out of an export."""

import enum


class Reason(enum.StrEnum):
    """A row counts under the first that applies. Those that no flag lifts come first."""

    STRUCK = enum.auto()
    NO_ARABIC = enum.auto()
    DIGITS = enum.auto()
    OTHER_SCRIPT = enum.auto()
    SYMBOLS = enum.auto()
    ABBREVIATION = enum.auto()
    FAILED = enum.auto()
    BYLINE = enum.auto()
    DEBRIS = enum.auto()
    BLOCKED = enum.auto()
    ILL_FORMED = enum.auto()
    LOW_CONFIDENCE = enum.auto()
    DOUBTFUL_WORD = enum.auto()
    TOO_SHORT = enum.auto()
    TOO_LONG = enum.auto()
    REPEAT = enum.auto()
    NOT_PICKED = enum.auto()


MEANINGS = {
    Reason.STRUCK: "Was struck out in the corrections",
    Reason.NO_ARABIC: "Has no Arabic word",
    Reason.DIGITS: "Has a number that cannot be said safely, such as a code or a garbled decimal",
    Reason.OTHER_SCRIPT: "Has a word in another script, or an address",
    Reason.SYMBOLS: "Has a sign with no known reading",
    Reason.ABBREVIATION: "Has an initial or an unknown abbreviation",
    Reason.FAILED: "Met an error in WildDiacs, which is worth reporting",
    Reason.BYLINE: "Is a dateline or a credit",
    Reason.DEBRIS: "Is a citation, or the heading of a list",
    Reason.BLOCKED: "Has a word that you blocked",
    Reason.ILL_FORMED: "Has an impossible or incomplete pattern of marks",
    Reason.LOW_CONFIDENCE: "Is expected to have too many wrong words",
    Reason.DOUBTFUL_WORD: "Has one word that is too doubtful",
    Reason.TOO_SHORT: "Is too short",
    Reason.TOO_LONG: "Is too long, and has no place to cut",
    Reason.REPEAT: "Has the same words as an earlier row",
    Reason.NOT_PICKED: "Was not needed for the script",
}
FLAGS = {
    Reason.OTHER_SCRIPT: "--lexicon",
    Reason.ABBREVIATION: "--lexicon",
    Reason.BLOCKED: "--block",
    Reason.ILL_FORMED: "--keep_ill_formed",
    Reason.LOW_CONFIDENCE: "--min_confidence",
    Reason.DOUBTFUL_WORD: "--min_word_confidence",
    Reason.TOO_SHORT: "--min_seconds",
    Reason.TOO_LONG: "--max_seconds",
    Reason.REPEAT: "--keep_repeats",
    Reason.NOT_PICKED: "--hours",
}
"""The option that lets more through, for each reason that has one."""
