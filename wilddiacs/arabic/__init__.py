"""The script and the scheme: letters, marks, tokens, hints, well-formedness, contextual edits."""
