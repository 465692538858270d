# Builds each platform's archive and wheel. A tag such as v1.2.0 also drafts a release with them.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runtime: linux-x64, os: ubuntu-24.04, sysroot: sysroot_linux-64 }
          - { runtime: linux-arm64, os: ubuntu-24.04-arm, sysroot: sysroot_linux-aarch64 }
          - { runtime: osx-arm64, os: macos-latest }
          - { runtime: win-x64, os: windows-latest }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # A wheel needs the glibc that it was linked against, and Rocky 8 has 2.28.
      - if: matrix.sysroot
        id: sysroot
        uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: sysroot
          create-args: --channel conda-forge ${{ matrix.sysroot }}=2.28
          init-shell: none
      - if: matrix.sysroot
        run: echo "BJC_SYSROOT=${{ steps.sysroot.outputs.environment-path }}/$(uname -m)-conda-linux-gnu/sysroot" >> "$GITHUB_ENV"
      - run: python -m pip install build hatchling
      - run: python scripts/release.py ${{ matrix.runtime }} --wheel --out release
      - name: Try the wheel
        run: |
          python -m pip install release/*.whl
          cd "$RUNNER_TEMP"
          python -c "import bjc; print(bjc.score(bjc.oracle().actions))"
          bjc run paper --seeds 1
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runtime }}
          path: release/*

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: release
          merge-multiple: true
      - run: sha256sum -- * > SHA256SUMS
        working-directory: release
      - run: gh release create "$GITHUB_REF_NAME" release/* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
