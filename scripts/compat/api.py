"""The Java API: japicmp compares all modules as one, and each module must still lead its users to its types."""
import os
import pathlib
import re
import subprocess
import xml.etree.ElementTree as xml
import zipfile
from collections.abc import Iterator

from . import builds
from .builds import Build, Modules, Word

JAPICMP = "0.27.0"
POM = f"""<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.polyband</groupId><artifactId>api-check</artifactId><version>1</version>
  <dependencies><dependency>
    <groupId>com.github.siom79.japicmp</groupId><artifactId>japicmp</artifactId><version>{JAPICMP}</version>
  </dependency></dependencies>
</project>
"""
HIDDEN = re.compile(r"\.(internal|jmh_generated)\.")


def breaks(old: Build, new: Build) -> list[str]:
    before, after = old.modules(), new.modules()
    types = [node for node in compare(before, after, new.work / "api.xml").iter("class")
             if node.get("changeStatus") != "NEW" and not HIDDEN.search(node.attrib["fullyQualifiedName"])]
    # A member of an interface is always public, but nobody can reach it if the interface is not.
    public = {node.attrib["fullyQualifiedName"] for node in types}
    types = [node for node in types if node.attrib["fullyQualifiedName"].partition("$")[0] in public]
    if not types:
        raise builds.CannotCheck(f"japicmp found no public types in {old.name}")
    found = [line for node in types for line in changes(node)]
    kept = {node.attrib["fullyQualifiedName"] for node in types if node.get("changeStatus") != "REMOVED"}
    now = generics(after, kept)
    found += [f"API: {member[0]} {member[1]}: {signature} became {now[member]}"
              for member, signature in generics(before, kept).items() if now.get(member, signature) != signature]
    packages = {name.rpartition(".")[0] for name in kept}
    own = {jars[0] for jars in after.values()}
    for artifact, jars in sorted(before.items()):
        if artifact not in after:
            found.append(f"API: the artifact {artifact} is gone")
            continue
        lost = sorted(kept & classes(jars) - classes(after[artifact]))
        if lost:
            found.append(f"API: users of {artifact} no longer get {', '.join(lost[:3])}" + (", ..." if lost[3:] else ""))
        was, module = old.ask("module", jars[0]), new.ask("module", after[artifact][0])
        if was["name"] != module["name"]:
            found.append(f"API: {artifact} is no longer the Java module {was['name']}")
        exported = {package for jar in after[artifact] if jar in own for package in new.ask("module", jar)["exports"]}
        found += [f"API: {artifact} no longer exports {package}" for package in sorted(packages & set(was["exports"]) - exported)]
    return found


def compare(before: Modules, after: Modules, report: pathlib.Path) -> xml.ElementTree:
    tool = builds.CACHE / f"japicmp-{JAPICMP}"
    if not (tool / "fetched").exists():
        tool.mkdir(parents=True, exist_ok=True)
        (tool / "pom.xml").write_text(POM)
        builds.maven("japicmp could not be fetched", tool, f"{builds.DEPENDENCY_PLUGIN}:copy-dependencies", "-DoutputDirectory=lib")
        (tool / "fetched").touch()
    command: list[Word] = [*builds.JAVA, "-cp", tool / "lib" / "*", "japicmp.JApiCmp", "-a", "protected", "--xml-file", report]
    for side, modules in ("old", before), ("new", after):
        command += [f"--{side}", ";".join(str(jars[0]) for jars in modules.values()),
                    f"--{side}-classpath", os.pathsep.join({str(jar) for jars in modules.values() for jar in jars})]
    run = subprocess.run(command, capture_output=True, text=True)
    if run.returncode:
        raise builds.CannotCheck(f"japicmp failed:\n{run.stderr}")
    return xml.parse(report)


def changes(type_node: xml.Element) -> Iterator[str]:
    """Yields the incompatible changes of a type and of its members. Its private supertypes may come and go."""
    name = type_node.get("fullyQualifiedName")
    members = [] if type_node.get("changeStatus") == "REMOVED" else type_node.findall("*/*") + type_node.findall("superclass")
    for node in [type_node, *members]:
        supertype = node.get("fullyQualifiedName", "") or node.get("superclassOld", "")
        if node.tag in ("interface", "superclass") and HIDDEN.search(supertype):
            continue
        member = "" if node is type_node else " " + (node.get("name") or node.get("fullyQualifiedName") or node.tag)
        for change in node.findall("compatibilityChanges/compatibilityChange"):
            if "false" in (change.get("binaryCompatible"), change.get("sourceCompatible")):
                yield f"API: {name}{member}: {change.attrib['type'].lower().replace('_', ' ')}"


def generics(modules: Modules, types: set[str]) -> dict[tuple[str, str, str], str]:
    """
    Returns the type arguments in each member's declaration, since japicmp overlooks changes to wildcards. Members with
    none are left to japicmp, as they may be the compiler's bridges to inherited methods.
    """
    path = os.pathsep.join(str(jars[0]) for jars in modules.values())
    listing = subprocess.run([os.path.join(builds.JDK_BIN, "javap"), "-protected", "-s", "-cp", path, *sorted(types)],
                             capture_output=True, text=True, check=True).stdout
    found = {}
    for owner, body in re.findall(r"(?ms)^[a-z ]*(?:class|interface) ([\w.$]+)(.*?)^}", listing):
        for declaration, descriptor in re.findall(r"(?m)^  (\S.*);\n +descriptor: (.*)", body):
            name = re.findall(r"([\w$]+)(?:\(|$)", declaration)[0]
            found[owner, name, descriptor] = " ".join(re.findall(r"<(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)*>", declaration))
    return {member: arguments for member, arguments in found.items() if arguments}


def classes(jars: list[pathlib.Path]) -> set[str]:
    names: set[str] = set()
    for jar in jars:
        with zipfile.ZipFile(jar) as files:
            names.update(name[:-6].replace("/", ".") for name in files.namelist() if name.endswith(".class"))
    return names
