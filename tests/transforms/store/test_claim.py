import subprocess
import sys

import pytest

from tests.pipelines import jobs
from transforms.errors import JobError
from transforms.store.claim import Claim, locked


def taken(claim):
    with claim.requested():
        claim.take(len)
    return claim


def test_a_restarted_job_clears_nothing_again_and_takes_nothing_back(tmp_path):
    first = taken(Claim.of(str(tmp_path), "_work", "first"))
    first.take(pytest.fail)
    taken(Claim.of(str(tmp_path), "_work", "second"))
    with pytest.raises(JobError, match="another job has taken"):
        first.take(pytest.fail)


def test_of_two_jobs_that_wait_only_the_first_to_start_runs(tmp_path):
    slow = Claim.of(str(tmp_path), "_work", "slow")
    with slow.requested():
        taken(Claim.of(str(tmp_path), "_work", "fast"))
    with pytest.raises(JobError, match="another job has taken"):
        slow.take(pytest.fail)


def test_a_file_begun_before_the_folder_was_taken_never_appears(tmp_path):
    first = taken(Claim.of(str(tmp_path), "_work", "first"))
    with pytest.raises(JobError, match="taken"), first.create(f"{tmp_path}/part") as file:
        file.write(b"first's")
        taken(Claim.of(str(tmp_path), "_work", "second")).write(f"{tmp_path}/part", b"second's")
    assert (tmp_path / "part").read_bytes() == b"second's"


def test_a_kill_leaves_no_lock(tmp_path):
    program = (
        "import sys\nfrom transforms.store.claim import locked\n"
        "with locked(sys.argv[1]):\n    print(flush=True)\n    input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    command = [sys.executable, "-c", program, tmp_path]
    with subprocess.Popen(command, env=jobs.environment(), **pipes) as holder:
        holder.stdout.readline()
        with pytest.raises(JobError, match="another job is writing"), locked(str(tmp_path)):
            pass
        holder.kill()
    with locked(str(tmp_path)):
        assert not jobs.contents(tmp_path)
