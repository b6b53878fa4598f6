"""What the commands share: options, the wiring of a corpus job, and running it."""
