# This workflow has not been run yet.
name: Installers

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    # The package needs system libraries as new as those it is built with, so build on Debian 12.
    container: python:3.11-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - name: Install the system packages
        run: |
          apt-get update
          xargs apt-get install -y --no-install-recommends <packaging/linux/system-packages.txt
      - name: Build
        run: python packaging/linux/build.py
      - name: Install, use and uninstall
        run: python packaging/check_installers.py dist/*.deb dist/*.tar.xz
      - uses: actions/upload-artifact@v7
        with:
          name: sidesway-linux
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.tar.xz

  windows:
    # The image has WiX 3.14 but no NSIS. Its user is an administrator, as the check of the MSI needs.
    runs-on: windows-2025
    timeout-minutes: 45
    defaults:
      run:
        shell: pwsh
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          architecture: x64
      - name: Install NSIS
        run: choco install nsis --yes --no-progress
      - name: Build
        run: python packaging/windows/build.py
        env:
          # Without this secret, nothing is signed.
          SIDESWAY_SIGN: ${{ secrets.SIDESWAY_SIGN }}
      - name: Install, use and uninstall
        run: python packaging/check_installers.py (Get-Item dist/*-setup.exe).FullName (Get-Item dist/*.msi).FullName
        env:
          PYTHONIOENCODING: utf-8
      - uses: actions/upload-artifact@v7
        with:
          name: sidesway-windows
          if-no-files-found: error
          path: |
            dist/*-setup.exe
            dist/*.msi
