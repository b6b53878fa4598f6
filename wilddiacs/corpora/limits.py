"""The limits on input, all far above real use. `docs/inputs.md` states them."""

MIB = 1 << 20

LINE_BYTES = 32 * MIB
DOCUMENT_BYTES = 32 * MIB
DOCUMENT_NODES = 1_000_000
DEPTH = 200

MEMBER_BYTES = 64 * 1024 * MIB
ARCHIVE_DEPTH = 4
# A zip or Parquet file is read from its end, so one inside an archive is held in memory.
NESTED_ZIP_BYTES = 256 * MIB
ZIP_DIRECTORY_BYTES = 64 * MIB
PARQUET_PAGE_BYTES = 512 * MIB
WINDOW_BYTES = 256 * MIB

# An input may unpack to EXPANSION_RATIO times its size, and EXPANSION_GRACE more.
EXPANSION_RATIO = 500
EXPANSION_GRACE = 64 * MIB


def too_many(what: str) -> str:
    return f"the document has more than the limit of {DOCUMENT_NODES:,} {what}"


def exceeded(what: str, limit: int) -> str:
    return f"{what} is larger than the limit of {limit / MIB:,.0f} MiB"
