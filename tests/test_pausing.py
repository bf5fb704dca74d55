import threading

from xling import jit, pausing
from xling.pausing import RightOfWay, give_way


def test_the_background_waits_for_a_request_and_then_has_its_turn(monkeypatch):
    monkeypatch.setattr(pausing, "_LONGEST_PAUSE_SECONDS", 60)
    monkeypatch.setattr(pausing, "_TURN_SECONDS", 60)
    right_of_way, has_gone_on, second_request = RightOfWay(), threading.Event(), threading.Event()

    def work():
        with right_of_way.background():
            give_way()
            has_gone_on.set()
            second_request.wait()
            give_way()

    thread = threading.Thread(target=work, daemon=True)
    with right_of_way.foreground():
        thread.start()
        with right_of_way.foreground():
            give_way()
        assert not has_gone_on.wait(0.2)
    assert has_gone_on.wait(30)
    with right_of_way.foreground():
        second_request.set()
        thread.join(30)
        assert not thread.is_alive()


def test_nothing_is_worth_compiling_where_that_is_not_allowed(monkeypatch):
    monkeypatch.delenv("XLING_COMPILE", raising=False)
    with jit.compiling(allowed=False):
        assert not jit.worth_compiling(2, 1)
        with jit.compiling(allowed=True):
            assert jit.worth_compiling(2, 1)
    assert jit.worth_compiling(2, 1)
