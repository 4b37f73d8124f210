import pytest

from boltcone import InputError
from validation.tasks.journal import open_journal


def test_a_journal_torn_at_any_byte_keeps_its_whole_lines_and_takes_more(tmp_path):
    path = tmp_path / "journal"
    with open_journal(path) as journal:
        journal.record("a", 0.1)
        journal.record("b", 123)
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        with open_journal(path) as journal:
            journal.record("c", [3])
        with open_journal(path) as journal:
            assert journal.get("a") == (0.1 if b"0.1" in whole[:length] else None)
            assert journal.get("b") == (123 if length == len(whole) - 1 else None)
            assert journal.get("c") == [3]


def test_a_damaged_digit_is_not_believed(tmp_path):
    path = tmp_path / "journal"
    with open_journal(path) as journal:
        journal.record("a", 236.5)
    path.write_bytes(path.read_bytes().replace(b"236.5", b"286.5"))
    with open_journal(path) as journal:
        assert journal.get("a") is None


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"my notes\n", "not a boltcone journal"), (b"boltcone journal, format 12\nnew", "format 12.*upgrade")],
)
def test_other_files_are_left_alone(tmp_path, content, message):
    path = tmp_path / "journal"
    path.write_bytes(content)
    with pytest.raises(InputError, match=message), open_journal(path):
        pass
    assert path.read_bytes() == content
