# Build from the repository's root:  docker build -f deploy/Dockerfile -t wilddiacs .
# One image launches the job and works on it, so both sides have the same Beam and model.
ARG BEAM_VERSION=2.78.0

FROM apache/beam_python3.11_sdk:${BEAM_VERSION} AS beam

# Google publishes the launcher under dated tags and `latest`, apart from any Beam version.
# hadolint ignore=DL3007
FROM gcr.io/dataflow-templates-base/python311-template-launcher-base:latest AS template

FROM maven:3.9-eclipse-temurin-17 AS job-server
COPY deploy/flink/pom.xml /build/
RUN mvn --batch-mode --quiet --file /build/pom.xml package

FROM python:3.11-slim AS package
ARG BEAM_VERSION
WORKDIR /source
COPY setup.py pyproject.toml *.md ./
COPY pipelines pipelines
COPY transforms transforms
COPY wilddiacs wilddiacs
# The last command fails the build if the model did not come along.
# hadolint ignore=DL3013
RUN pip install --no-cache-dir "apache-beam[gcp]==${BEAM_VERSION}" . \
    && python -I -c "import wilddiacs.engines as e; print(e.load_engine().identity)"
# With TRANSFORMER=true the image holds the converted encoder, and no worker has to fetch it.
ARG TRANSFORMER=false
ENV WILDDIACS_CACHE=/opt/wilddiacs
RUN if [ "${TRANSFORMER}" = true ]; then \
        HF_HOME=/tmp/hub wilddiacs filter --engine transformer < /dev/null \
        && rm -r /tmp/hub && chmod -R a+rX "${WILDDIACS_CACHE}"; \
    fi
WORKDIR /job
ENV OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1

# Submits to a Flink cluster over its REST API, which takes the jar and no Java.
FROM package AS flink-launcher
COPY --from=job-server /build/target/job-server.jar /opt/job-server.jar
ENTRYPOINT ["python", "-m", "pipelines.diacritize", "--runner=FlinkRunner", \
            "--flink_job_server_jar=/opt/job-server.jar", "--flink_submit_uber_jar", \
            "--environment_type=EXTERNAL", "--environment_config=localhost:50000"]

# The default: a worker for Dataflow or Flink, and the launcher of the Flex Template.
FROM package AS worker
COPY --from=beam /opt/apache/beam /opt/apache/beam
COPY --from=template /opt/google/dataflow/python_template_launcher /opt/google/dataflow/
COPY pipelines/diacritize.py /template/main.py
ENV FLEX_TEMPLATE_PYTHON_PY_FILE=/template/main.py RUN_PYTHON_SDK_IN_DEFAULT_ENVIRONMENT=1
ENTRYPOINT ["/opt/apache/beam/boot"]
