"""Finds what earlier jobs and exports wrote among a user's files.

Read as corpus, the model's marks would count as a writer's.
"""

import re
from collections.abc import Collection

from transforms.store import claim, storage
from transforms.store.folder import FOLDERS, WORKING, Folder

EXPORTED_TRANSCRIPTS = "spoken_manifests", "phoneme_manifests", "unsaid"
EXPORT_FOLDERS = "dropped", "_export", *EXPORTED_TRANSCRIPTS

_JOB_MARKERS = "run.json", f"{WORKING}/job.json"
_EXPORT_MARKERS = "export.json", "_export/unfinished.json"
_BELOW_A_ROOT = re.compile(rf"/(?=({'|'.join(FOLDERS + EXPORT_FOLDERS)})/|[^/]*$)")


def find(paths: Collection[str], is_whole_listing: bool) -> set[str]:
    """Only files with our names: the rest of such a folder may be a corpus.

    A glob's matches are no whole listing, so the files that mark a folder are then looked for.
    """
    below: dict[str, list[str]] = {}
    for path in paths:
        for cut in _BELOW_A_ROOT.finditer(path):
            below.setdefault(path[: cut.start()], []).append(path)
    listed, ours = set(paths), set[str]()

    def description(root: str, markers: Collection[str]) -> dict[str, object] | None:
        places = (f"{root}/{marker}" for marker in markers)
        found = (claim.read_description(p) for p in places if p in listed or not is_whole_listing)
        return next(filter(None, found), None)

    for root, inside in below.items():
        if description(root, _JOB_MARKERS):
            ours.update(filter(Folder(root).owns, inside))
        if export := description(root, _EXPORT_MARKERS):
            files = export.get("files")
            names = {
                "export.json",
                *EXPORT_FOLDERS,
                *(files if isinstance(files, list) else ()),
            }
            for path in inside:
                name = storage.final_name(path).removeprefix(f"{root}/")
                if name in names or name.partition("/")[0] in names:
                    ours.add(path)
    return ours
