"""Where the results go. A file is replaced only when the run succeeds."""

from __future__ import annotations

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO


@contextmanager
def open_output(path: str | None) -> Iterator[BinaryIO]:
    if path is None or path in ("-", "/dev/stdout"):
        yield sys.stdout.buffer
        return
    exists = os.path.exists(path)
    if path.endswith(os.sep) or (exists and not os.path.isfile(path)):
        with open(path, "wb") as stream:  # a pipe or a device cannot be replaced
            yield stream
        return
    if exists and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    target = os.path.realpath(path)
    partial = os.path.join(os.path.dirname(target), f".cubicmod-{os.urandom(6).hex()}.partial")
    try:
        with open(partial, "xb") as stream:
            if exists:
                shutil.copymode(target, partial)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(partial, target)
    except OSError as error:
        if error.filename in (partial, None):
            error.filename = path
        raise
    finally:
        with suppress(OSError):
            os.unlink(partial)
