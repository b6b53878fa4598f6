"""The limit on our speed: the CPU seconds that ONNX Runtime alone takes over standard input."""

import sys
import time
from collections import deque
from typing import Any

import onnxruntime

from wilddiacs import engines
from wilddiacs.arabic.context import Context
from wilddiacs.diacritizer import diacritize_lines


def main() -> None:
    run, spent = onnxruntime.InferenceSession.run, 0.0

    def timed(*arguments: Any) -> Any:
        nonlocal spent
        start = time.process_time()
        result = run(*arguments)
        spent += time.process_time() - start
        return result

    onnxruntime.InferenceSession.run = timed
    lines = (line.decode().rstrip("\n") for line in sys.stdin.buffer)
    deque(diacritize_lines(lines, engines.load_engine(), Context.FULL), maxlen=0)
    print(spent)


if __name__ == "__main__":
    main()
