"""Builds the jar with Maven, and copies it and the JVM's options into the package."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

MAVEN_OPTIONS = "--batch-mode --quiet -Dquick -Dmaven.test.skip --projects job --also-make package"


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent
        lib = Path(self.root, "src", "punctum", "lib")
        if Path(self.root, "PKG-INFO").exists():
            return  # A source archive has the jar already.
        if not (checkout / "job" / "pom.xml").exists():
            raise SystemExit(f"{self.root} can only be built inside a whole checkout of Punctum.")
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit(
                "Building Punctum needs a JDK and Maven 3.8 or later, and mvn was not found. "
                "Install them, or install Punctum's wheel, which needs only Java."
            )
        if subprocess.run([maven, *MAVEN_OPTIONS.split()], cwd=checkout, check=False).returncode:
            raise SystemExit("Maven could not build the jar. It needs a JDK, version 17 or later.")
        lib.mkdir(exist_ok=True)
        jar = checkout / "job" / "target" / f"punctum-{self.metadata.version}-spark.jar"
        shutil.copyfile(jar, lib / "punctum.jar")
        for name in ("conf/jvm.options", "conf/compiler.directives", "LICENSE", "NOTICE"):
            shutil.copyfile(checkout / name, lib / Path(name).name)
