"""Another diacritizer as a filter: `python -m benchmarks.peers NAME < in > out`.

Each runs on one thread, which is its best case for words per CPU second, unless its name ends in
`AS_INSTALLED`: by default ONNX Runtime keeps a thread spinning on every core.
"""

import os
import sys
from collections.abc import Callable
from typing import Any

from wilddiacs.arabic.tokens import split_sentences

AS_INSTALLED = ", default threads"
PEERS = "rawi-v2-int8", f"rawi-v2-int8{AS_INSTALLED}", "rawi-ensemble", "libtashkeel"


def load(name: str) -> Callable[[str], str]:
    if name != "libtashkeel":
        if not name.endswith(AS_INSTALLED):
            os.environ["TT_ORT_THREADS"] = "1"
        from text2tashkeel import Diacritizer

        rawi: Callable[[str], str] = Diacritizer(name.removesuffix(AS_INSTALLED)).diacritize
        return rawi

    import onnxruntime
    from piper import tashkeel

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    peer: Any = tashkeel.TashkeelDiacritizer()
    peer.session = onnxruntime.InferenceSession(tashkeel.TASHKEEL_DIR / "model.onnx", options)
    # It refuses a long text.
    return lambda line: " ".join(map(peer.diacritize, split_sentences(line)))


def main() -> None:
    diacritize = load(sys.argv[1])
    for line in sys.stdin.buffer:
        text = line.decode().rstrip("\n")
        sys.stdout.buffer.write(f"{diacritize(text) if text.strip() else text}\n".encode())


if __name__ == "__main__":
    main()
