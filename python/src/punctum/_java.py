"""Finds Java and Spark, and starts Java with the settings of the launcher script."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from punctum._errors import PunctumError, UsageError

LIB = Path(__file__).resolve().parent / "lib"
OLDEST_JAVA = 17

# The variables that decide how Java starts, or what it reads.
SETTINGS = re.compile(r"(PUNCTUM|JAVA|JDK|HADOOP|SPARK|AWS)_.*|PATH")


def jar() -> Path:
    """Returns the jar that Spark's driver and executors need."""
    path = LIB / "punctum.jar"
    if not path.exists():
        raise PunctumError(f"{path} is missing. Install the package with pip, which builds it.")
    return path


def find_java() -> str:
    remedy = f"Install Java {OLDEST_JAVA} or later, or set JAVA_HOME to it."
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        problem = f"JAVA_HOME is {home}, which has no bin/java" if home else "Java was not found"
        raise PunctumError(f"{problem}. {remedy}")
    try:
        said = subprocess.run([java, "-fullversion"], capture_output=True, text=True, check=False)
    except OSError as error:
        raise PunctumError(f"{java} cannot be run: {error.strerror}. {remedy}") from None
    version = re.search(r'version "((\d+)[^"]*)"', said.stderr)
    if version is None or int(version[2]) < OLDEST_JAVA:
        name = version[1] if version else "of an unknown version"
        raise PunctumError(f"{java} is Java {name}. {remedy}")
    return java


def command(main_class: str, *jvm_options: str) -> list[str]:
    return [
        find_java(),
        f"@{LIB / 'jvm.options'}",
        f"-XX:CompilerDirectivesFile={LIB / 'compiler.directives'}",
        "-Xlog:disable",
        "-XX:-PrintWarnings",
        *_heap(),
        *jvm_options,
        *os.environ.get("PUNCTUM_JAVA_OPTS", "").split(),
        "-cp",
        _class_path(),
        f"org.punctum.job.cli.{main_class}",
    ]


def environment() -> dict[str, str]:
    # Spark would look up this machine's name, which can take seconds or fail.
    variables = {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_LOCAL_HOSTNAME": "localhost", **os.environ}
    locale = variables.get("LC_ALL") or variables.get("LC_CTYPE") or variables.get("LANG") or "C"
    if locale in ("C", "POSIX"):
        # Java could not open a file whose name is not ASCII.
        variables["LC_ALL"] = "C.UTF-8"
    return variables


def main() -> int:
    """The `punctum` command. Java replaces this process, and so receives its signals."""
    try:
        words = command("Main", f"-Dpunctum.tty={os.isatty(2)}")
    except PunctumError as error:
        print(f"punctum: {error}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    os.execve(words[0], words + sys.argv[1:], environment())


def _heap() -> list[str]:
    memory = os.environ.get("PUNCTUM_MEMORY")
    if not memory:
        return ["-XX:MaxRAMPercentage=50", "-XX:+UseCompressedOops"]
    size = re.fullmatch(r"([1-9]\d{0,7})([gm])b?", memory.lower())
    megabytes = int(size[1]) * (1024 if size[2] == "g" else 1) if size else 0
    if megabytes < 512:
        raise UsageError(
            f"PUNCTUM_MEMORY is '{memory}'. "
            "Give a whole size of at least 512m, such as 1500m or 4g."
        )
    return [f"-Xmx{megabytes}m"]


def _class_path() -> str:
    pyspark = find_spec("pyspark")
    package = Path(pyspark.origin).parent if pyspark and pyspark.origin else LIB
    # In a distribution of Spark, the package lies in the folder "python", beside the jars.
    folders = [path for path in (package / "jars", package / "../../jars") if path.is_dir()]
    if not folders:
        raise PunctumError("Spark's jars were not found. Install them with: pip install pyspark")
    entries = [str(jar()), str(folders[0] / "*")]
    if any(os.pathsep in entry for entry in entries):
        raise PunctumError(
            f"Java cannot load code from {package.parent}, because of the '{os.pathsep}'. "
            "Use an environment in another folder."
        )
    more = [os.environ.get(name) for name in ("HADOOP_CONF_DIR", "PUNCTUM_CLASSPATH")]
    return os.pathsep.join([*entries, *filter(None, more)])
