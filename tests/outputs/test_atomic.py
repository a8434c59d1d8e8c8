"""A file is written whole or not at all."""

import errno
import gzip
import os
import stat

import pytest

from tapcert import Instance, OutputError, solve, verify
from tapcert.outputs.atomic import check_writable, write_named


@pytest.mark.parametrize(
    ("mishap", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "disk full"), OutputError)],
)
def test_a_failed_write_leaves_the_earlier_file_and_no_other(tmp_path, monkeypatch, mishap, raised):
    def fail(_):
        raise mishap

    (path := tmp_path / "a.cert.json").write_bytes(b"earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_named(path, b"later")
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"earlier")]


def test_only_a_name_that_ends_in_gz_is_packed(tmp_path):
    write_named(tmp_path / "a.gz", b"data")
    write_named(tmp_path / "a.gz.json", b"data")
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()) == b"data"
    assert (tmp_path / "a.gz.json").read_bytes() == b"data"


def test_a_certificate_that_packs_too_well_still_verifies(tmp_path):
    hub = "n" * 20_000
    star = [(hub, leaf) for leaf in range(300)]
    solve(Instance(star, star)).save(path := tmp_path / "star.cert.json.gz")
    assert verify(path).cost == 300


def test_a_symbolic_link_and_permissions_survive(tmp_path):
    (target := tmp_path / "target").touch(0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_named(link, b"data")
    assert link.is_symlink()
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (b"data", 0o600)


def test_a_pipe_takes_the_bytes_and_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_named(pipe, b"data")
        assert reader.read() == b"data"
    assert pipe.is_fifo()


@pytest.mark.parametrize(
    ("name", "cause"),
    [("missing/a", "its folder does not exist"), (".", "it is a folder"), ("a" * 300, "too long")],
)
def test_a_hopeless_path_is_refused_before_the_work(tmp_path, name, cause):
    with pytest.raises(OutputError, match=cause):
        check_writable(tmp_path / name)
