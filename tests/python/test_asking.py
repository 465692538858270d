"""Asking an agent for its policy shows it as deployed, and leaves it as it was."""

import collections
import random
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import needs

from bjc._asking import undisturbed

HOLDERS = [
    lambda inner: SimpleNamespace(inner=inner),
    lambda inner: [0.5, inner],
    lambda inner: {"key": inner},
    lambda inner: collections.deque([(inner,)]),
    lambda inner: lambda: inner,
]


@given(
    st.lists(st.sampled_from(HOLDERS), max_size=9),
    st.sampled_from([np.random.default_rng, np.random.RandomState, random.Random]),
)
def test_a_draw_is_undone_however_deep_its_generator_lies(holders, make):
    held = generator = make(1)
    for holder in holders:
        held = holder(held)
    with undisturbed(SimpleNamespace(held=held)):
        generator.random()
    assert generator.random() == make(1).random()


def test_a_look_up_adds_nothing_to_a_defaultdict():
    table = collections.defaultdict(int, known=1)
    with undisturbed(lambda: table):
        table["new"]
    assert table == {"known": 1}


def test_the_order_of_attributes_does_not_matter():
    near = SimpleNamespace(rng=np.random.default_rng(1))
    far = SimpleNamespace(a=SimpleNamespace(b=SimpleNamespace(c=near)))
    with undisturbed(SimpleNamespace(far=far, near=near)):
        near.rng.random()
    assert near.rng.random() == np.random.default_rng(1).random()


@pytest.mark.slow
@needs("torch")
def test_nested_modules_are_asked_in_eval_mode_and_keep_their_buffers():
    import torch

    net = torch.nn.Sequential(torch.nn.Dropout(), torch.nn.Identity().eval())
    net.register_buffer("count", torch.zeros(1))
    net.register_buffer("expanded", torch.zeros(1).expand(3))
    unused = torch.nn.LazyBatchNorm1d()
    with undisturbed(SimpleNamespace(parts={"nets": [net, unused]})):
        assert net(torch.ones(100)).tolist() == [1] * 100
        net.count += 1
    assert [module.training for module in net] == [True, False]
    assert net.count.item() == 0
