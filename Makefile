PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
DATA ?= ../shared/data
EVAL ?= ../shared/eval

.PHONY: demo test test-flink lint model benchmark ablation

demo: $(VENV)/.job
	$(BIN)/python -m pipelines.diacritize --runner=DirectRunner --input examples --output out/demo --overwrite
	$(BIN)/python -m pipelines.export --input out/demo --output out/voice --overwrite --pausal --phonemes --split_by line

test: $(VENV)/.development
	$(BIN)/python -m pytest

test-flink: $(VENV)/.development deploy/flink/target/job-server.jar
	$(BIN)/python -m pytest -m flink tests/pipelines/test_flink.py

deploy/flink/target/job-server.jar: deploy/flink/pom.xml
	mvn --batch-mode --quiet --file $< package

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

model: $(VENV)/.development
	PYTHON=$(BIN)/python training/recipe.sh $(DATA) out/training

benchmark: $(VENV)/.benchmark
	$(BIN)/python -m benchmarks.speed --eval $(EVAL) --plot docs/speed.png \
		--text $(DATA)/wild/wikipedia.txt.xz $(DATA)/wild/hindawi.txt.xz

ablation: $(VENV)/.development
	$(BIN)/python -m benchmarks.ablation --wild2max $(EVAL)/wild2max-dev.tsv \
		$(if $(wildcard out/engines),--models out/engines)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.job: setup.py | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

$(VENV)/.development: setup.py requirements.txt tests/trainers.txt training/requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps -r tests/trainers.txt
	touch $@

$(VENV)/.benchmark: benchmarks/requirements.txt $(VENV)/.job
	$(BIN)/python -m pip install --quiet -r $<
	touch $@
