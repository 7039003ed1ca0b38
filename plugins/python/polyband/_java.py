"""The Java VM, and the way from its exceptions and warnings to Python's."""
from __future__ import annotations

import atexit
import contextlib
import os
import pathlib
import shlex
import shutil
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, Union

import jpype
from jpype import config

# With -Xrs the signals stay Python's. The VM's handlers need its threads, so a forked child could not be terminated.
Name = Union[str, "os.PathLike[str]"]
_OPTIONS = ["-Xrs", "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED", "-XX:+IgnoreUnrecognizedVMOptions",
            "-Dsun.misc.unsafe.memory.access=allow", "--enable-native-access=ALL-UNNAMED"]
_lock = threading.Lock()
_thread = threading.local()
_started = False
_forked = False
_exiting_thread: int | None = None


class PolybandWarning(UserWarning):
    """A result is not quite what was asked for."""


class _Attachment:
    """Lives as long as its thread, and then frees what the VM holds for that thread, which JPype leaves to its callers."""

    def __init__(self) -> None:
        self._owner = os.getpid(), threading.get_ident()
        self._detach = jpype.JClass("java.lang.Thread").detach

    def __del__(self, pid: Any = os.getpid, ident: Any = threading.get_ident) -> None:
        if self._owner == (pid(), ident()):
            self._detach()


def _after_fork() -> None:
    """The child has the VM's memory but none of its threads, so any call into it may wait for ever, even that at exit."""
    global _forked
    if _lock.locked() or jpype.isJVMStarted():
        _forked = True
        config.onexit = False


def _halt() -> None:
    threading.Event().wait()


@atexit.register
def _settle() -> None:
    """Lets each daemon thread come to its next call, and halt there. One that is in the VM as that ends hangs or aborts the process."""
    global _exiting_thread
    _exiting_thread = threading.get_ident()

    def is_at_work(top: Any) -> bool:
        own = [frame.f_code for frame, _ in traceback.walk_stack(top) if frame.f_globals.get("__package__") == __package__]
        return bool(own) and _halt.__code__ not in own

    while any(is_at_work(top) for thread, top in sys._current_frames().items() if thread != _exiting_thread):
        time.sleep(0.01)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _start() -> None:
    jar = pathlib.Path(os.environ.get("POLYBAND_JAR") or pathlib.Path(__file__).with_name("polyband.jar"))
    if not jar.is_file():
        raise RuntimeError(f"{jar} is missing; install the wheel, or set POLYBAND_JAR to the jar")
    if jpype.isJVMStarted():
        jpype.addClassPath(jar)
        return
    try:
        options = _OPTIONS + shlex.split(os.environ.get("POLYBAND_OPTS", ""))
        jpype.startJVM(_library(), *options, classpath=[str(jar), *_jar_of_jpype()], interrupt=False)
        jpype.JClass("dev.polyband.cli.common.VectorModule").load()
        # At exit the VM would wait for the thread that started it. Its next call attaches it as a daemon.
        jpype.JClass("java.lang.Thread").detach()
    except (jpype.JVMNotFoundException, jpype.JException, OSError, SystemError, TypeError) as error:
        raise RuntimeError(f"Polyband needs Java 17 or newer; install it, or correct JAVA_HOME ({error})") from None


def _jar_of_jpype() -> list[str]:
    """Debian keeps JPype's own jar apart from the package, where JPype does not find it."""
    apart = pathlib.Path(f"/usr/share/java/org.jpype-{jpype.__version__}.jar")
    beside = pathlib.Path(jpype.__file__).parent.with_name("org.jpype.jar")
    return [str(apart)] if apart.is_file() and not beside.is_file() else []


def _library() -> str:
    """Finds the VM of JAVA_HOME, or else that of the `java` on the path, as the command does."""
    program = shutil.which("java")
    home = os.environ.get("JAVA_HOME") or (program and pathlib.Path(program).resolve().parent.parent)
    found = sorted(pathlib.Path(home).glob("*/server/*jvm.*")) if home else []
    return str(found[0] if found else jpype.getDefaultJVMPath())


def enter() -> None:
    """Readies the VM for a call from this thread."""
    global _started
    if _forked:
        raise RuntimeError('a Java VM does not survive a fork; use multiprocessing.get_context("spawn")')
    if _exiting_thread not in (None, threading.get_ident()):
        _halt()
    with _lock:
        if not _started:
            _start()
            _started = True
    if not hasattr(_thread, "attachment") and threading.current_thread() is not threading.main_thread():
        _thread.attachment = _Attachment()


def java(name: str) -> Any:
    """Returns a Java class by its full name."""
    enter()
    return jpype.JClass(name)


def call_private(owner: Any, name: str, *arguments: object) -> Any:
    """Calls a method of a Java object or class that is not public. The package and its jar are built together, so it may."""
    is_class = isinstance(owner, jpype.JClass)
    method, = (one for one in (owner.class_ if is_class else owner.getClass()).getDeclaredMethods()
               if one.getName() == name and one.getParameterCount() == len(arguments))
    method.setAccessible(True)
    try:
        return method.invoke(None if is_class else owner, jpype.JArray(jpype.JObject)(arguments))
    except java("java.lang.reflect.InvocationTargetException") as wrapper:
        raise wrapper.getCause() from None


def path_of(name: Name) -> Any:
    """Returns an absolute Path, since Java keeps the working folder that it started in."""
    return java("java.io.File")(os.path.abspath(name)).toPath()


def paths_of(names: Iterable[Name] | Name) -> list[pathlib.Path]:
    """Takes one name or many."""
    return [pathlib.Path(name).absolute() for name in ([names] if isinstance(names, (str, os.PathLike)) else names)]


@contextlib.contextmanager
def translated() -> Iterator[None]:
    """Turns the exceptions with which Polyband refuses something into Python's."""
    kinds = [("java.lang.IllegalArgumentException", ValueError), ("java.io.IOException", OSError),
             ("java.io.UncheckedIOException", OSError), ("java.lang.IllegalStateException", RuntimeError),
             ("java.lang.OutOfMemoryError", MemoryError)]
    try:
        yield
    except jpype.JException as error:
        for name, kind in kinds:
            if isinstance(error, java(name)):
                raise kind(str(error.getMessage())) from None
        raise


def warn(lines: Iterable[object]) -> None:
    """Warns the caller of the function that calls this."""
    for line in lines:
        warnings.warn(str(line), PolybandWarning, stacklevel=3)
