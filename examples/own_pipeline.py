"""Diacritizes a text file in a pipeline of your own, and keeps the surest sentences as Parquet.

python examples/own_pipeline.py examples/sample.txt out/own --runner=FnApiRunner
"""

import argparse

import apache_beam as beam
from apache_beam.options.pipeline_options import PipelineOptions

from transforms import Diacritize


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", help="a text file, or a glob")
    parser.add_argument("output", help="a folder")
    given, beam_flags = parser.parse_known_args()

    with beam.Pipeline(options=PipelineOptions(beam_flags)) as pipeline:
        result = pipeline | beam.io.ReadFromText(given.input) | Diacritize()
        _ = (
            result.sentences
            | beam.Filter(lambda sentence: sentence.confidence >= 0.8)
            | beam.io.WriteToParquet(f"{given.output}/sentences", file_name_suffix=".parquet")
        )
        _ = result.rejects | beam.io.WriteToText(f"{given.output}/rejects")


if __name__ == "__main__":
    main()
