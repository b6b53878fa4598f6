"""From candidates to text: ranking, editing, spelling, and the user's pronunciations."""
