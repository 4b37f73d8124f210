import errno

import pytest

from analytic.errors import InputError
from boltcone.files.output import refuse_overwrite, whole_file, write_text


def test_the_file_appears_whole_with_normal_permissions(tmp_path):
    target, ordinary = tmp_path / "cone.png", tmp_path / "ordinary"
    with whole_file(target) as draft:
        assert (draft.parent, draft.suffix) == (tmp_path, ".png")
        draft.write_text("new")
        assert not target.exists()
    assert list(tmp_path.iterdir()) == [target]
    ordinary.touch()
    assert (target.read_text(), target.stat().st_mode) == ("new", ordinary.stat().st_mode)


@pytest.mark.parametrize(
    ("failure", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space left"), InputError)],
)
def test_a_failure_leaves_the_old_file_alone(tmp_path, failure, seen):
    target = tmp_path / "report.html"
    write_text(target, "old")

    def write_half():
        with whole_file(target) as draft:
            draft.write_text("half")
            raise failure

    with pytest.raises(seen):
        write_half()
    assert list(tmp_path.iterdir()) == [target]
    assert target.read_text() == "old"


def test_an_input_is_safe_under_any_name(tmp_path):
    joint = tmp_path / "joint.toml"
    joint.write_text("input")
    (tmp_path / "soft").symlink_to(joint)
    (tmp_path / "hard").hardlink_to(joint)
    (tmp_path / "below").mkdir()
    for name in ("joint.toml", "soft", "hard", "below/../joint.toml"):
        with pytest.raises(InputError, match="write over the input"):
            write_text(tmp_path / name, "output", [joint])
    assert joint.read_text() == "input"


@pytest.mark.parametrize(("name", "cause"), [("absent/a.csv", "no folder"), (".", "is a folder")])
def test_an_impossible_place_is_refused_early(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        refuse_overwrite(tmp_path / name)
