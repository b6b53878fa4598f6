"""ONNX Runtime sessions."""

from collections.abc import Sequence
from pathlib import Path

import onnxruntime

from wilddiacs.engines import EngineError

_ERRORS_ONLY = 3


def open_graph(graph: bytes | Path, gpus: Sequence[str] = ()) -> onnxruntime.InferenceSession:
    """One thread: cores are filled by running a process on each."""
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = _ERRORS_ONLY
    # Shapes differ on every call, so a memory plan would be made and kept for each.
    options.enable_mem_pattern = False
    try:
        return onnxruntime.InferenceSession(graph, options, [*gpus, "CPUExecutionProvider"])
    except Exception as error:  # ONNX Runtime's errors share no narrower base class.
        cause = str(error).partition("\n")[0]
        raise EngineError(f"the model's network does not load: {cause}") from error
