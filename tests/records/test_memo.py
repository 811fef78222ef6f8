from dataclasses import dataclass, replace

import numpy as np
import pytest

from wavereport.records.memo import MOST_KEPT, kept_with_record


@dataclass(frozen=True)
class Record:
    values: np.ndarray


@kept_with_record
def scaled(record, factor, offset=0):
    return record.values * factor + offset


def test_a_result_is_shared_only_for_the_same_record_and_arguments():
    record = Record(np.ones(2))
    assert scaled(record, 2) is scaled(record, 2)
    assert scaled(record, 2, offset=1).tolist() == [3, 3]
    assert scaled(record, np.array([2, 5])).tolist() == [2, 5]
    assert scaled(replace(record, values=np.zeros(2)), 2).tolist() == [0, 0]


def test_a_shared_array_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        scaled(Record(np.ones(2)), 2)[0] = 0


def test_the_oldest_result_makes_way():
    record = Record(np.ones(2))
    results = [scaled(record, factor) for factor in range(MOST_KEPT + 1)]
    assert scaled(record, 1) is results[1]
    assert scaled(record, 0) is not results[0]
