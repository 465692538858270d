"""A checkpoint keeps what is shared within the state shared."""

import io
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import needs

from bjc import _pickling


def pickled(state):
    file = io.BytesIO()
    _pickling.dump(state, file)
    return file.getvalue()


@given(st.slices(4), st.slices(6), st.sampled_from("CF"), st.booleans())
def test_a_view_follows_its_array_through_two_checkpoints(rows, columns, order, turned):
    whole = np.arange(24.0).reshape(4, 6).copy(order)
    view = whole[rows, columns].T if turned else whole[rows, columns]
    loaded, loaded_view = pickle.loads(pickled(pickle.loads(pickled((whole, view)))))
    loaded += 100
    assert np.array_equal(loaded_view, view + 100)


@given(st.integers(0, 300_000), st.sampled_from(["f4", "i8", "?"]))
def test_the_empty_end_of_a_buffer_takes_no_room(filled, kind):
    buffer = np.zeros((1_000_000, 2), kind)
    buffer[:filled] = 3
    saved = pickled((buffer, buffer[-1]))
    assert len(saved) < buffer[:filled].nbytes + 70_000
    loaded, last = pickle.loads(saved)
    assert loaded.dtype == buffer.dtype and np.array_equal(loaded, buffer)
    last[0] = 1
    assert loaded[-1, 0] == 1


@pytest.mark.slow
@needs("torch")
def test_the_rows_of_one_tensor_share_its_storage():
    import torch

    saved = pickled(list(torch.zeros(1000, 9)))
    assert len(saved) < 200_000
    rows = pickle.loads(saved)
    assert len({row.untyped_storage().data_ptr() for row in rows}) == 1
