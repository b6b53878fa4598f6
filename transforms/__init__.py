"""The job's Beam steps, one a file, and what they share. `export/` is a job of its own.

    Shard -> Read -> Detect -> Tag -> Rerank -> Edit -> StudyHints -> Count -> Write
          -> WriteBack -> Finish

A survey goes straight from `Read` to `Count`, and has no `WriteBack`.

Only the shards before `Read` and the names of parts after `Write` are shuffled. In between, text
moves in a `Batch` through steps that the runner fuses, and is never encoded.
"""
