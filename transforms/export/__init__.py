"""The export's Beam steps.

    ListParts -> Say -> FindRepeats -> Pick -> Stage -> Assemble

Text is never shuffled. `Say` writes each part's rows to a working file. The later steps read that
file, and pass on only which rows of each part are out, and why.
"""
