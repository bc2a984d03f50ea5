name: Release

# A tag makes a draft release that holds the binaries. A run by hand only keeps them as artifacts.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # A binary needs a C library no older than the one that it was built with.
          - { runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          # So that it needs no Visual C++ runtime to be installed.
          - { runner: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe, flags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      RUSTUP_TOOLCHAIN: "1.95"
      RUSTFLAGS: ${{ matrix.flags }}
      TARGET: ${{ matrix.target }}
      BINARY: target/${{ matrix.target }}/release/gracejit${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo build --locked --release --target "$TARGET"
      - name: Test the very binary that is released
        run: cargo test --locked --release --target "$TARGET" --test grace
      - name: Pack
        run: |
          mkdir "gracejit-$TARGET"
          cp "$BINARY" README.md LICENSE-APACHE LICENSE-MIT "gracejit-$TARGET"
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "gracejit-$TARGET.zip" "gracejit-$TARGET"
          else
            tar -czf "gracejit-$TARGET.tar.gz" "gracejit-$TARGET"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: gracejit-${{ matrix.target }}.*
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum gracejit-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes gracejit-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
