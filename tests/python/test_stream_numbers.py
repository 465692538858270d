"""A resumed script gives its environments the streams of an unbroken one."""

import bjc
from bjc._streams import Streams


def test_stream_numbers_go_on_through_two_resumes_and_past_a_saved_environment():
    def resumed(saved):
        streams = Streams()
        streams.restore(saved)
        streams.is_set_up = lambda: True
        return streams

    once = resumed((7, {1: {"closed": True}}))
    twice = resumed(once.save(with_the_runs_own=True))
    for streams in once, twice:
        env = bjc.Env()
        streams.join(env, seed=1)
        assert (env._stream, env.closed) == (8, False)
