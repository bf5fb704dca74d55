import pytest

import xling


@pytest.fixture(scope="module")
def sources(sample_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sources")
    treebanks = [sample_file(name) for name in ("svo1", "vso", "sov1")]
    xling.train(treebanks, folder, style="PS", concatenate=True)
    return folder


@pytest.fixture
def gold(sample_file):
    return sample_file("sov2", "test", 40)
