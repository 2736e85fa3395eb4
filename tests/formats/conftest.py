import pytest

import planner


@pytest.fixture
def read(tmp_path):
    """Writes each name and content, and loads the files together."""

    def read(files, **options):
        for name, content in files.items():
            (tmp_path / name).unlink(missing_ok=True)  # writing over a file makes ext4 wait for the disk
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        named = {key: tmp_path / options.pop(key) for key in ("sites", "candidates") if key in options}
        return planner.load(
            *(tmp_path / name for name in files if tmp_path / name not in named.values()), **named, **options
        )

    return read
