import threading

from irlib.caching import cached_property


def test_two_instances_compute_at_the_same_time_and_each_only_once():
    both, calls = threading.Barrier(2, timeout=30), []

    class Slow:
        @cached_property
        def value(self):
            calls.append(self)
            return both.wait()  # under a shared lock, the other would never arrive

    first, second = Slow(), Slow()
    other = threading.Thread(target=lambda: second.value)
    other.start()
    assert first.value in (0, 1)
    other.join()
    assert ({first.value, second.value}, len(calls)) == ({0, 1}, 2)
