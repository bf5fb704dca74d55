import pytest

pytest.importorskip("ufal.udpipe")

from xling.experiments.builtin.udpipe import train_udpipe


@pytest.mark.slow
def test_training_the_peer_prints_nothing(sample_file, tmp_path, capfd):
    train_udpipe(sample_file("svo1", "train", 5), 2, "parser", tmp_path / "peer.udpipe")
    assert (tmp_path / "peer.udpipe").stat().st_size > 0
    assert tuple(capfd.readouterr()) == ("", "")
