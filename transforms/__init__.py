"""`Diacritize`, for any pipeline, and the job's own steps, a file each.

    Shard -> Read -> Detect -> Tag -> Rerank -> Edit -> StudyHints -> Count -> Write
          -> WriteBack -> Finish

A survey goes straight from `Read` to `Count`, and has no `WriteBack`. `export/` is another job.

From `Read` to `Write`, text moves in a `Batch` through steps that the runner fuses, so it is never
encoded or shuffled. The other steps shuffle only the names of sources and of parts.
"""

from transforms.diacritize import Diacritize

__all__ = ["Diacritize"]
