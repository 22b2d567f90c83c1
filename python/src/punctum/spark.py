"""Punctum inside a classic PySpark session, on Spark 3.5 or 4.

Each function adds Punctum's jar to the session, so no configuration is needed.
"""

import atexit
import re
import shutil
import tempfile
import warnings
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from punctum._errors import PunctumError, QualityWarning, UsageError
from punctum._java import jar
from punctum._options import arguments

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

__all__ = ["Tables", "jar", "reconstruct", "register"]

_ENTRY = "org.punctum.job.cli.PySparkEntry"


class Tables(NamedTuple):
    """A result that is not stored. Its tables have the columns of a stored one."""

    signals: "DataFrame"
    quality: "DataFrame"


def register(spark: "SparkSession") -> None:
    """Makes the SQL functions, such as `punctum_phase`, available in a session."""
    _entry(spark).register(spark._jsparkSession)


def reconstruct(intensities: "DataFrame", **options: Any) -> Tables:
    """Reconstructs the rows of an intensity table.

    The options are those of `punctum.solve`, and `columns`. This call reads and shuffles the rows.
    Each signal is solved once, when either of the tables is first used.
    """
    from py4j.protocol import Py4JJavaError
    from pyspark.sql import DataFrame

    if not hasattr(intensities, "sparkSession"):
        raise UsageError(
            f"This takes a Spark DataFrame, not a {type(intensities).__module__} "
            f"{type(intensities).__name__}. Make one with spark.createDataFrame."
        )
    spark = intensities.sparkSession
    try:
        with arguments(options) as words:
            frames = _entry(spark).reconstruct(intensities._jdf, words)
    except Py4JJavaError as error:
        kind = error.java_exception.getClass().getName()
        if not kind.startswith("org.punctum."):
            raise
        ours = UsageError if kind.endswith(".UsageException") else PunctumError
        raise ours(error.java_exception.getMessage()) from None
    if frames.note() is not None:
        warnings.warn(frames.note(), QualityWarning, stacklevel=2)
    return Tables(DataFrame(frames.signals(), spark), DataFrame(frames.quality(), spark))


@cache
def _jar_address() -> str:
    """Spark cannot load a jar whose address has escapes, as for a space, so it then gets a copy."""
    if "%" not in jar().as_uri():
        return jar().as_uri()
    folder = tempfile.mkdtemp(prefix="punctum-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(shutil.copy(jar(), folder)).as_uri()


def _entry(spark: Any) -> Any:
    from py4j.protocol import Py4JJavaError

    if type(spark).__module__.startswith("pyspark.sql.connect"):
        raise UsageError("Punctum needs a classic Spark session, and this one uses Spark Connect.")
    java = spark._jvm.java.lang.System.getProperty("java.specification.version")
    if int(re.split(r"\D", java)[0]) < 17:
        raise PunctumError(f"This Spark runs on Java {java}. Start it on Java 17 or later.")
    session = spark._jsparkSession
    loader = session.sharedState().jarClassLoader()
    try:
        entry = loader.loadClass(_ENTRY)
    except Py4JJavaError:
        session.sessionState().resourceLoader().addJar(_jar_address())
        entry = loader.loadClass(_ENTRY)
    return entry.newInstance()
