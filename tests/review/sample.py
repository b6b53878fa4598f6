"""A run with known doubts. Its rows are in the order in which review should show them."""

from wilddiacs.arabic import script

SOURCE = "<img src=x onerror=alert(1)>{{7*7}}<!--<script>.txt"


def _row(diacritized, confidences, written=None):
    text = written or script.strip_marks(diacritized)
    return diacritized, {"text": text, "word_confidences": confidences, "source": SOURCE}


ROWS = [
    _row("خَرَجَ مَنِ الْمَدْرَسَةَ مُبَكِّرًا.", [1, 0.1, 0.2, 1]),
    _row("زَارَ شَتَايَنْمَايَرُ الْمَدِينَةَ أَمْسِ.", [1, 0.1, 1, 0.5]),
    _row("- كُتِبَ الدَّرْسُ فِي الصَّبَاحِ.", [0.5, 0.6, 1, 1], "- كُتب الدرس في الصباح."),
    _row("قَالَ الْوَزِيرُ لِشَتَايْنَمَايَرَ كَلِمَةً.", [1, 1, 0.4, 1]),
    _row("قَرَأَ الطَّالِبُ 20 كِتَابًا جَدِيدًا.", [1, 0.7, 1, 1]),
    _row("نَامَ الطِّفْلُ فِي سَرِيرِهِ.", [1, 0.95, 1, 1]),
]
