"""Saving over a file that is held, shared with others, or on a drive with few features."""

import errno
import os
import stat
import struct
import sys
import time

import pytest
from sidesway.core import FileError
from sidesway.core.files.text import write_atomically

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs groups and permission bits")


def hold(monkeypatch, tries, code):
    replace, refusals = os.replace, iter(range(tries))

    def refuse_at_first(draft, target):
        if next(refusals, None) is None:
            return replace(draft, target)
        error = PermissionError(13, "Access is denied")
        error.winerror = code
        raise error

    monkeypatch.setattr(os, "replace", refuse_at_first)
    monkeypatch.setattr(time, "sleep", lambda _: None)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "report.pdf").write_bytes(b"old")
    return tmp_path / "report.pdf"


@pytest.mark.parametrize("code", [5, 32])
def test_a_file_that_is_held_for_a_moment_is_saved(path, monkeypatch, code):
    hold(monkeypatch, 3, code)
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


@pytest.mark.parametrize(
    ("tries", "code", "cause"), [(100, 5, "it is open in another program"), (1, None, "Access is denied")]
)
def test_a_lasting_refusal_is_explained_and_loses_nothing(path, monkeypatch, tries, code, cause):
    hold(monkeypatch, tries, code)
    with pytest.raises(FileError, match=f"report.pdf: {cause}"):
        write_atomically(path, b"new")
    assert path.read_bytes() == b"old"
    assert list(path.parent.iterdir()) == [path]


def refuse(monkeypatch, *names, code=errno.EPERM):
    def refused(*_, **__):
        raise OSError(code, os.strerror(code))

    for name in names:
        monkeypatch.setattr(os, name, refused, raising=False)


@pytest.fixture
def shared(path):
    """The file, writable by a group that a new file would not get."""
    groups = {4321} if os.geteuid() == 0 else set(os.getgroups()) - {path.stat().st_gid}
    if not groups:
        pytest.skip("needs a second group")
    os.chown(path, 1234 if os.geteuid() == 0 else -1, min(groups))
    path.chmod(0o660)
    return path


def access(path):
    return path.stat().st_uid, path.stat().st_gid, path.stat().st_mode


@posix
@pytest.mark.parametrize("refused", [(), ("chmod",), ("chown",), ("chmod", "chown", "listxattr")])
@pytest.mark.parametrize("data", [b"n", b"new and longer"])
def test_a_shared_file_keeps_its_owner_group_and_permissions(shared, monkeypatch, refused, data):
    before = access(shared)
    refuse(monkeypatch, *refused)
    write_atomically(shared, data)
    assert (shared.read_bytes(), access(shared)) == (data, before)
    assert list(shared.parent.iterdir()) == [shared]


@posix
def test_a_reader_of_a_shared_file_sees_one_whole_version(shared):
    with shared.open("rb") as reader:
        write_atomically(shared, b"new")
        assert reader.read() == b"old"


@posix
def test_a_failure_while_writing_in_place_brings_the_old_content_back(shared, monkeypatch):
    def full_at_second(_):
        if next(calls) == 1:
            raise OSError(errno.ENOSPC, "No space left on device")

    calls = iter(range(3))
    refuse(monkeypatch, "chown")
    monkeypatch.setattr(os, "fsync", full_at_second)
    with pytest.raises(FileError, match="No space"):
        write_atomically(shared, b"new and longer")
    assert shared.read_bytes() == b"old"
    assert list(shared.parent.iterdir()) == [shared]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's access control lists")
def test_an_access_control_list_is_kept(path):
    # Tag, permissions and id of the owner, one named user, the group, the mask and the others.
    entries = ((1, 6, -1), (2, 6, 1234), (4, 4, -1), (16, 6, -1), (32, 0, -1))
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, "system.posix_acl_access", acl)
    except OSError:
        pytest.skip("the file system has no access control lists")
    write_atomically(path, b"new")
    assert os.getxattr(path, "system.posix_acl_access") == acl


def test_a_drive_without_permissions_or_flushing_is_saved_to(path, monkeypatch):
    refuse(monkeypatch, "chmod", "chown", "listxattr", "fsync", code=errno.ENOTSUP)
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"
    assert list(path.parent.iterdir()) == [path]


@posix
def test_a_link_is_followed_and_a_pipe_is_refused(path):
    link, pipe = path.with_name("link"), path.with_name("pipe")
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert link.is_symlink() and path.read_bytes() == b"new"
    os.mkfifo(pipe)
    with pytest.raises(FileError, match="a pipe or a device"):
        write_atomically(pipe, b"new")
    assert stat.S_ISFIFO(pipe.stat().st_mode)


def test_the_draft_of_a_killed_program_goes_but_not_one_being_written(path):
    names = (".sidesway-0123abcd.tmp", ".sidesway-my-notes.tmp", ".sidesway-4567abcd.tmp")
    abandoned, other, fresh = files = [path.with_name(name) for name in names]
    for file in files:
        file.touch()
    for file in (abandoned, other):
        os.utime(file, (1e9, 1e9))
    write_atomically(path, b"new")
    assert set(path.parent.iterdir()) == {path, other, fresh}
