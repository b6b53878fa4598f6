"""From digits to words. `docs/speech.md` has the rules.

`digits` finds a number's value, `nouns` what it counts and `cases` its case. `numerals` spells it.
`reader` decides what kind of number it is, with `calendar` for years, dates and times.
"""
