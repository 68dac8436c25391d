from hypothesis import given
from hypothesis import strategies as st

from generator.exam.workers import batches


@given(st.integers(0, 3000), st.integers(1, 16))
def test_every_item_is_in_one_batch_and_the_others_get_even_shares(count, processes):
    parts = batches(range(count), processes)
    assert [item for part in parts for item in part] == list(range(count))
    assert all(0 < len(part) < 100 for part in parts)
    if count > 20 + processes:
        sizes = [len(part) for part in parts[1:]]
        assert len(parts) % processes == 0
        assert max(sizes, default=0) - min(sizes, default=0) <= 1
