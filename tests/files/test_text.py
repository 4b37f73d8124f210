import os

import pytest

from analytic.errors import InputError
from boltcone.files.text import read_bytes, read_text

TEXT = 'name = "Gehäuse, 16 µm"\n\nE = "205000 N/mm²"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_unicode_with_and_without_a_mark(tmp_path, encoding, mark):
    (tmp_path / "a").write_bytes((mark + TEXT).encode(encoding))
    assert read_text(tmp_path / "a") == TEXT


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
@pytest.mark.parametrize("padding", ["", "\x1a", "\0" * 500])
def test_files_from_old_windows_programs(tmp_path, line_end, padding):
    (tmp_path / "a").write_bytes((TEXT.replace("\n", line_end) + padding).encode("cp1252"))
    assert read_text(tmp_path / "a") == TEXT


@pytest.mark.parametrize("content", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"a = 1\0\0\nb = 2\n", b"a = 1\x002"])
def test_binary_data_is_refused(tmp_path, content):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match="not a text file"):
        read_text(tmp_path / "a")


def test_a_stray_windows_byte_in_utf_8(tmp_path):
    (tmp_path / "a").write_bytes(TEXT.encode() + "# 80 °C".encode("cp1252"))
    assert read_text(tmp_path / "a") == TEXT + "# 80 °C"


def test_what_is_no_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe")
        with pytest.raises(InputError, match="pipe or a device"):
            read_text(tmp_path / "pipe")


def test_the_size_limit(tmp_path):
    (tmp_path / "a").write_bytes(b"12345")
    assert read_bytes(tmp_path / "a", 5) == b"12345"
    with pytest.raises(InputError, match="the limit is 4"):
        read_bytes(tmp_path / "a", 4)
