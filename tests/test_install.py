"""Installed programs work away from the checkout."""

import subprocess

from support.programs import BIN


def runs_the_metro_example(prefix, folder):
    examples = prefix / "share/doc/sparqal/examples"
    subprocess.run(
        [prefix / "bin/sparqalc", examples / "metro.rq", "-o", "plan.ru"], cwd=folder, check=True
    )
    command = [prefix / "bin/sparqal", "plan.ru", "--data", examples / "metro.ttl"]
    return b"/Zoo>" in subprocess.check_output(command, cwd=folder, env={})


def test_cmake_install(tmp_path):
    subprocess.run(["cmake", "--install", BIN.parent, "--prefix", tmp_path / "usr"], check=True)
    assert runs_the_metro_example(tmp_path / "usr", tmp_path)


def test_the_debian_package(tmp_path):
    subprocess.run(
        ["cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", tmp_path], check=True
    )
    (package,) = tmp_path.glob("sparqal_*.deb")
    assert b"libcurl" in subprocess.check_output(["dpkg-deb", "--field", package, "Depends"])
    subprocess.run(["dpkg-deb", "--extract", package, tmp_path], check=True)
    assert runs_the_metro_example(tmp_path / "usr", tmp_path)
