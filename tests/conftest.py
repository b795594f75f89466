import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# The workers of `pytest -n` fill the cores already. This must be set before numpy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# With Python's default, a third of the time to collect the tests is spent looking for garbage.
gc.set_threshold(50_000)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # the modules and the tests last for the whole run


@pytest.fixture(scope="session", autouse=True)
def _shared_folder(tmp_path_factory, request):
    """A folder that is new for each run, and the same for all the workers of `pytest -n`."""
    own = tmp_path_factory.getbasetemp()
    is_worker = hasattr(request.config, "workerinput")
    folder = (own.parent if is_worker else own) / "shared"
    folder.mkdir(exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CALCREPORT_TESTS_SHARED", str(folder))
        yield
