from base64 import b64decode
import json
import os
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from signlink.backup import (
    Backup,
    new_backup_path,
    read_backup,
    safe_file_name,
    write_backup,
)
from signlink.errors import FormatError
from signlink.model import CardFile

ZIP_VERSION_1 = b64decode(
    "UEsDBBQAAAAIAJSYk105vrvoDgAAAAwAAAANAAAAMC9QTEFZTElTVC5MWYsO8HGM9PEMDonl5QIAUEsD"
    "BBQAAAAIAJSYk11y/dtsBAAAAAIAAAAHAAAAMS9hLmJpbmP4DwBQSwMEFAAAAAgAlJiTXeme2Q2DAAAA"
    "1QAAAA0AAABtYW5pZmVzdC5qc29uq+ZSUCpLLSrOzM9TslIw1AFy0xJzM3MqgTyl4uQcIwMDCyWwaGZO"
    "ajFQMJpLQaEaiBWU8hJzU0GqAgwM9AN8HCN9PIND9HwiQaqBsilFmWVg6bScxOIMqGBuam5SahFIFFUL"
    "ULJWB8PgRL2kzDw04/JKc3LQzTLUh6gEmcKlEMtVCwBQSwECFAMUAAAACACUmJNdOb676A4AAAAMAAAA"
    "DQAAAAAAAAAAAAAAgAEAAAAAMC9QTEFZTElTVC5MWVBLAQIUAxQAAAAIAJSYk11y/dtsBAAAAAIAAAAH"
    "AAAAAAAAAAAAAACAATkAAAAxL2EuYmluUEsBAhQDFAAAAAgAlJiTXeme2Q2DAAAA1QAAAA0AAAAAAAAA"
    "AAAAAIABYgAAAG1hbmlmZXN0Lmpzb25QSwUGAAAAAAMAAwCrAAAAEAEAAAAA"
)
SAMPLE = Backup(
    "scl2008",
    [
        CardFile("P00/PLAYLIST.LY", b"[PLAYLIST]\r\n", "flash"),
        CardFile("a.bin", b"\0\xff"),
    ],
)
MANIFEST_VERSION_1 = {
    "version": 1,
    "family": "scl2008",
    "files": [
        {"name": "P00/PLAYLIST.LY", "drive": "flash", "member": "0/PLAYLIST.LY"},
        {"name": "a.bin", "drive": None, "member": "1/a.bin"},
    ],
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "card.zip"


def test_version_1_is_read(path):
    path.write_bytes(ZIP_VERSION_1)
    assert read_backup(path) == SAMPLE


def test_version_1_is_written(path):
    write_backup(path, SAMPLE)
    with ZipFile(path) as archive:
        assert json.loads(archive.read("manifest.json")) == MANIFEST_VERSION_1
        assert archive.read("1/a.bin") == b"\0\xff"


def test_any_name_survives_and_none_leaves_the_zip(path):
    names = ["../../x", "/x", "..", "manifest.json", "A", "a", "名\x1b"]
    saved = Backup("cpower", [CardFile(name, name.encode()) for name in names])
    write_backup(path, saved)
    assert read_backup(path) == saved
    with ZipFile(path) as archive:
        assert archive.namelist() == [
            *("0/x", "1/x", "2/_", "3/manifest.json", "4/A", "5/a", "6/名_"),
            "manifest.json",
        ]


@pytest.mark.parametrize(
    ("name", "safe"),
    [("P00\\A.XMP", "A.XMP"), ("", "_"), (".hidden", "hidden"), ("x" * 99, "x" * 64)],
)
def test_safe_names(name, safe):
    assert safe_file_name(name) == safe


def test_a_failed_write_leaves_the_old_backup(path, monkeypatch):
    def full(_):
        raise OSError("disk full")

    path.write_bytes(ZIP_VERSION_1)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="disk full"):
        write_backup(path, Backup("cpower", []))
    assert list(path.parent.iterdir()) == [path]
    assert path.read_bytes() == ZIP_VERSION_1


def test_new_paths_are_unused_and_in_order(tmp_path):
    paths = []
    for _ in range(12):
        paths.append(new_backup_path(tmp_path / "new"))
        write_backup(paths[-1], SAMPLE)
    assert paths == sorted((tmp_path / "new").iterdir())


@pytest.mark.parametrize(
    ("manifest", "words"),
    [
        (MANIFEST_VERSION_1 | {"version": 2}, "card.zip was made by a newer release"),
        (MANIFEST_VERSION_1, "card.zip is not a sign's backup, or is damaged"),
        (MANIFEST_VERSION_1 | {"files": [3]}, "is damaged"),
        ([], "is damaged"),
    ],
)
def test_a_manifest_that_is_refused(path, manifest, words):
    with ZipFile(path, "w") as archive:
        archive.writestr("manifest.json", json.dumps(manifest))
    with pytest.raises(FormatError, match=words):
        read_backup(path)


def test_a_small_zip_cannot_fill_the_memory(path):
    entry = {"name": "a", "drive": None, "member": "zeros"}
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        archive.writestr("zeros", bytes(1024 * 1024))
        manifest = MANIFEST_VERSION_1 | {"files": [entry] * 257}
        archive.writestr("manifest.json", json.dumps(manifest))
    with pytest.raises(FormatError, match="holds more than 256 MB"):
        read_backup(path)


def test_damage_at_any_byte_is_refused_or_harmless(path):
    refused = 0
    for at, byte in enumerate(ZIP_VERSION_1):
        head, tail = ZIP_VERSION_1[:at], ZIP_VERSION_1[at + 1 :]
        for damaged in (head, head + bytes([byte ^ 0xFF]) + tail):
            path.write_bytes(damaged)
            try:
                assert read_backup(path) == SAMPLE
            except FormatError:
                refused += 1
    assert refused > len(ZIP_VERSION_1)
