import threading

import pytest

from planner.core.two_cores import both


def test_large_jobs_run_at_once_and_small_ones_need_no_thread():
    meeting = threading.Barrier(2, timeout=30)
    assert sorted(both(meeting.wait, meeting.wait, edges=10_000)) == [0, 1]
    assert both(threading.get_ident, threading.get_ident, edges=10) == (threading.get_ident(),) * 2


def test_a_failure_waits_for_the_other_job():
    has_failed, ended = threading.Event(), []

    def fail():
        has_failed.set()
        raise ValueError("first")

    with pytest.raises(ValueError, match="first"):
        both(fail, lambda: ended.append(has_failed.wait(30)), edges=10_000)
    assert ended == [True]
