"""Public: the output folder that `Read`, `Write`, `WriteBack` and `Finish` take."""

from transforms.store.folder import Folder, Job

__all__ = ["Folder", "Job"]
