name: Set up
description: Python, and on Linux the libraries that Qt needs.

runs:
  using: composite
  steps:
    - uses: actions/setup-python@v5
      with:
        python-version: "3.11"
        cache: pip
        cache-dependency-path: scripts/constraints.txt
    # As root, it installs them without asking.
    - if: runner.os == 'Linux'
      run: sudo "$(which python)" scripts/bootstrap.py libraries
      shell: bash
