import tempfile

from solver import jit


def test_the_cache_falls_back_to_a_place_that_can_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PCPACK_CACHE_DIR", str(tmp_path / "chosen"))
    assert jit.cache_folder.__wrapped__().parent == tmp_path / "chosen"
    monkeypatch.setenv("PCPACK_CACHE_DIR", str(tmp_path / "file" / "below"))
    monkeypatch.setattr(jit, "user_cache_path", lambda _: tmp_path / "file" / "home")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert jit.cache_folder.__wrapped__().parent.parent == tmp_path
