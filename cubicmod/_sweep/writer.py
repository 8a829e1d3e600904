"""Filling a sweep directory, from wherever an earlier run stopped."""

from __future__ import annotations

import fcntl
import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path

from cubicmod._errors import InputError, show
from cubicmod._sweep.dispatch import Workers
from cubicmod._sweep.job import CHUNK_WIDTH, Job, Span
from cubicmod._sweep.layout import MANIFEST, Manifest, chunk_name, decode_chunk, encode_chunk
from cubicmod._sweep.tasks import solve_span, tally

_PARTIAL = ".cubicmod-partial"


def store(
    job: Job,
    directory: Path,
    workers: Workers,
    on_chunk: Callable[[Span, Counter[int]], None],
    on_damage: Callable[[Path], None],
) -> None:
    """Write each chunk that is missing or damaged. `on_chunk` gets the tally of every chunk, in no fixed order."""

    def unfinished(manifest: Manifest) -> Iterator[Span]:
        for span in manifest.spans():
            path = directory / chunk_name(span)
            if not path.exists():
                yield span
            elif arrays := decode_chunk(job.coefficients, span, path.read_bytes()):
                on_chunk(span, tally(*arrays[:2]))
            else:
                on_damage(path)
                yield span

    with _locked(directory):
        spans = unfinished(_claim(directory, job))
        with closing(workers.run(partial(_make_chunk, job.coefficients), spans, tables=True)) as results:
            for span, (contents, found) in results:
                _write(directory / chunk_name(span), contents)
                on_chunk(span, found)


def _make_chunk(coefficients: tuple[int, ...], span: Span) -> tuple[bytes, Counter[int]]:
    arrays = solve_span(coefficients, span)
    return encode_chunk(coefficients, span, arrays), tally(*arrays[:2])


@contextmanager
def _locked(directory: Path) -> Iterator[None]:
    """Make the directory if need be, and keep other sweeps out. The lock dies with the process."""
    if directory.exists() and not directory.is_dir():
        raise InputError(f"a sweep is stored in a directory, and {show(str(directory))} is a file")
    directory.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(directory, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another sweep is writing to {show(str(directory))}") from None
        except OSError:
            pass  # Some network file systems have no locks. The checksums still expose a clash.
        yield
    finally:
        os.close(descriptor)


def _claim(directory: Path, job: Job) -> Manifest:
    """The directory's manifest, written now if the directory is empty. Nothing changes in one that is refused."""
    where = show(str(directory))
    if (directory / MANIFEST).exists():
        manifest = Manifest.read(directory)
        if (other := manifest.job) != job:
            raise InputError(
                f"{where} holds another sweep, of the coefficients {show(list(other.coefficients))} "
                f"from {other.start} to {other.stop}: choose another directory"
            )
        (directory / _PARTIAL).unlink(missing_ok=True)
        return manifest
    if any(path.name not in (_PARTIAL, "lost+found") for path in directory.iterdir()):
        raise InputError(f"{where} is not empty and has no {MANIFEST} of a sweep: choose a new or empty directory")
    manifest = Manifest(job, CHUNK_WIDTH)
    _write(directory / MANIFEST, manifest.encode())
    return manifest


def _write(path: Path, contents: bytes) -> None:
    """Give `path` all of its contents, or leave it as it was."""
    temporary = path.with_name(_PARTIAL)
    try:
        with temporary.open("wb") as file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()
