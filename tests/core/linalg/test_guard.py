from concurrent.futures import ThreadPoolExecutor

import pytest
from sidesway.core.errors import Unresolved
from sidesway.core.linalg.factors import Singular
from sidesway.core.linalg.guard import analysis
from threadpoolctl import threadpool_info, threadpool_limits


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def _three_threads():
    """Set as an environment variable would: by no living thread, which would keep control of the limit."""
    with ThreadPoolExecutor(1) as pool:
        limit = pool.submit(threadpool_limits, 3, "blas").result()
    if blas_threads() != {3}:
        pytest.skip("this BLAS has no limit for the whole process")
    yield
    with ThreadPoolExecutor(1) as pool:
        pool.submit(limit.restore_original_limits).result()


@pytest.mark.parametrize("first_to_end", [0, 1])
def test_overlapping_analyses_keep_one_blas_thread_until_the_last_ends(first_to_end):
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
        runs, seen = [(one, analysis()), (other, analysis())], []
        for thread, block in runs:
            thread.submit(block.__enter__).result()
            seen.append(blas_threads())
        for thread, block in (runs[first_to_end], runs[1 - first_to_end]):
            thread.submit(block.__exit__, None, None, None).result()
            seen.append(blas_threads())
    assert seen == [{1}, {1}, {1}, {3}]


def test_a_refusal_lifts_the_limit_and_the_next_analysis_restores_the_callers_choice():
    with pytest.raises(Unresolved), analysis():
        raise Singular
    assert blas_threads() == {3}
    with threadpool_limits(2, "blas"):
        with analysis():
            assert blas_threads() == {1}
        assert blas_threads() == {2}
