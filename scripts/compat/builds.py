"""Builds a release or the working tree, and runs what was built."""
import io
import json
import os
import pathlib
import re
import shutil
import subprocess
import tarfile
import threading
import xml.etree.ElementTree as xml
from collections.abc import Callable
from typing import Any

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parent.parent
CACHE = ROOT / "target" / "compat"
DEPENDENCY_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1"
JDK_BIN = os.path.join(os.environ["JAVA_HOME"], "bin") if os.environ.get("JAVA_HOME") else ""
JAVA = [os.path.join(JDK_BIN, "java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]

Json = Any
Word = str | pathlib.Path
Modules = dict[str, list[pathlib.Path]]


class CannotCheck(Exception):
    """The check could not be made, which says nothing of compatibility."""


class Build:
    """A tree of sources that Maven has packaged, with a JVM that runs its commands in the folder `work`."""

    probe: subprocess.Popen[str]

    def __init__(self, name: str, tree: pathlib.Path, work: pathlib.Path) -> None:
        self.name, self.tree, self.work = name, tree, work / name
        self.jar = tree / "cli/target/compat/polyband.jar"
        self.asking = threading.Lock()

    def __enter__(self) -> "Build":
        self.work.mkdir()
        jars = [self.jar, *self.tree.glob("plugins/*/target/compat/plugins/*.jar")]
        # The JACK server of this name never runs, so no user's server is disturbed.
        self.environment = {**os.environ, "JACK_DEFAULT_SERVER": f"check-compat-{os.getpid()}", "JACK_NO_START_SERVER": "1"}
        with open(self.work / "probe.log", "w") as log:
            self.probe = subprocess.Popen(
                [*JAVA, "-cp", os.pathsep.join(map(str, jars)), HERE / "Probe.java"], cwd=self.work,
                env=self.environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, encoding="utf-8")
        return self

    def __exit__(self, *_: object) -> None:
        self.probe.kill()
        self.probe.wait()

    def ask(self, *request: Word) -> Json:
        """Returns the answer of Probe.java."""
        assert self.probe.stdout is not None
        with self.asking:
            print(json.dumps([str(word) for word in request]), file=self.probe.stdin, flush=True)
            answer = self.probe.stdout.readline()
        if not answer:
            raise CannotCheck(f"Probe.java failed on {self.name}, at {request}:\n{(self.work / 'probe.log').read_text()}")
        return json.loads(answer)

    def modules(self) -> Modules:
        """Returns, by artifact, the jars that a user compiles against who depends on it, its own first."""
        modules = {}
        for listing in self.tree.glob("**/target/compat/dependencies"):
            artifact = xml.parse(listing.parents[2] / "pom.xml").findtext("{*}artifactId", "")
            for jar in listing.parent.glob(f"{artifact}-*.jar"):
                modules[artifact] = [jar, *map(pathlib.Path, re.findall(r":compile:(.+?\.jar)(?! \(optional)", listing.read_text()))]
        return modules


def releases() -> list[list[str]]:
    lines = (HERE / "releases.txt").read_text().splitlines()
    return [line.split() for line in lines if line.strip() and not line.startswith("#")]


def release(version: str, commit: str, work: pathlib.Path) -> Build:
    """A release never changes, so its build is kept under target."""
    tree = CACHE / commit
    done = tree / "built-in"
    build = Build(version, tree, work)
    if not (done.exists() and done.read_text() == str(tree) and build.modules()
            and all(jar.exists() for jars in build.modules().values() for jar in jars)):
        shutil.rmtree(tree, ignore_errors=True)
        unpack(version, commit, tree)
        package(version, tree)
        done.write_text(str(tree))
    return build


def working_tree(work: pathlib.Path) -> Build:
    """A copy is built, so that no class of an earlier build can stand in for one that is gone."""
    tree = work / "sources"
    for name in git("ls-files", "-z", "--cached", "--others", "--exclude-standard").stdout.split(b"\0"):
        source = ROOT / os.fsdecode(name)
        if source.is_file():
            (tree / os.fsdecode(name)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, tree / os.fsdecode(name))
    package("the working tree", tree)
    return Build("new", tree, work)


def mutant(original: Build, damage: Callable[[pathlib.Path], None], work: pathlib.Path) -> Build:
    tree = work / "mutant-sources"
    unpack(original.name, original.tree.name, tree)
    damage(tree)
    package("the damaged release", tree)
    return Build("mutant", tree, work)


def git(*arguments: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["git", "-C", ROOT, *arguments], capture_output=True)


def unpack(version: str, commit: str, tree: pathlib.Path) -> None:
    archive = git("archive", commit)
    if archive.returncode:
        shallow = git("rev-parse", "--is-shallow-repository").stdout.strip() == b"true"
        raise CannotCheck(f"release {version} is commit {commit[:7]}, which "
                          + ("this shallow clone lacks; run `git fetch --unshallow`" if shallow
                             else "is not here; run this in a full git clone"))
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        # Older versions of Python have neither name.
        setattr(files, "extraction_filter", getattr(tarfile, "data_filter", None))
        files.extractall(tree)


def package(name: str, tree: pathlib.Path) -> None:
    maven(f"{name} does not build", tree, "package", f"{DEPENDENCY_PLUGIN}:list", "-Dunchecked",
          "-Dmaven.test.skip", "-Dbuild.folder=target/compat", "-DoutputFile=target/compat/dependencies",
          "-DoutputAbsoluteArtifactFilename", "-DincludeScope=compile")


def maven(failure: str, folder: pathlib.Path, *arguments: str) -> None:
    run = subprocess.run(["mvn", "-B", "-q", *arguments], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                         env={**os.environ, "MAVEN_OPTS": os.environ.get("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1"})
    if run.returncode:
        raise CannotCheck(f"{failure}:\n{run.stdout[:4000]}{run.stderr[:1000]}")
