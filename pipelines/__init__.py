"""The commands, a file each. `launch/` holds what they share."""

import sys

# `python -m pipelines.NAME` runs this file before the command's own, which is the last moment to
# act before Beam is imported. Until it has found the command, Python keeps "-m" in `argv[0]`.
if sys.argv[:1] == ["-m"] and sys.orig_argv[-len(sys.argv)].startswith("pipelines."):
    from pipelines.launch import process

    process.prepare()
