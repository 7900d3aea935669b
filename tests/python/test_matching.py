"""pflow.matching, against SciPy."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from pflow import InvalidError
from pflow.matching import match, match_file, match_matrix


@pytest.mark.parametrize("shape", [(60, 60), (20, 90), (90, 20), (0, 3)])
def test_every_form_of_a_graph_agrees_with_scipy(rng, shape):
    dense = rng.random(shape) < 0.03
    expected = (maximum_bipartite_matching(sparse.csr_matrix(dense)) >= 0).sum()
    forms = dense, sparse.csr_matrix(dense), sparse.coo_matrix(dense)
    for found in [match(*np.nonzero(dense)), *(match_matrix(form, verify=True) for form in forms)]:
        assert found.size == found.left_cover.size + found.right_cover.size == expected
        assert dense[found.lefts, found.rights].all()
        assert not np.delete(np.delete(dense, found.left_cover, 0), found.right_cover, 1).any()


def test_files(datasets):
    found = match_file(datasets / "matching" / "shifts.csv", verify=True)
    assert found.size == 3
    assert [found.right_names[node] for node in found.right_cover] == ["early", "late"]
    assert match_file(datasets / "matching" / "shifts.csv", header=False).size == 4
    assert match_file(datasets / "matching" / "singular.mtx").left_names is None


def test_bad_arguments():
    with pytest.raises(InvalidError):
        match([0, -1], [0, 0])
    with pytest.raises(InvalidError):
        match_matrix([1, 2])
    broken = sparse.csr_matrix(np.eye(2))
    broken.indices[1] = -1
    with pytest.raises(InvalidError):
        match_matrix(broken)
