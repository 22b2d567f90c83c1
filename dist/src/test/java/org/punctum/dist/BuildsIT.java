package org.punctum.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.testkit.SharedFiles;

/** Builds made from scratch, away from this checkout. */
@Tag("slow")
class BuildsIT {
  @TempDir Path folder;

  @Test
  void aCloneBuildsItselfOnTheNewestJavaAndReconstructs() {
    Shell shell = cloned().with("JAVA_HOME", Built.newestJdk());
    shell.ok("ln -s 'my clone/punctum' link");
    ArchiveIT.reconstructMeasuredCell(shell, "../link");
  }

  /**
   * If this fails, look for an anonymous subclass of a JDK class whose constructor has parameters.
   * The compiler gives those other names when Error Prone runs.
   */
  @Test
  void anotherBuildGivesTheSameBytes() {
    cloned()
        .with("TZ", "Asia/Kathmandu")
        .ok("cd 'my clone'; mvn -B -q -Dquick -Parchive -Dmaven.test.skip -pl dist -am package");
    for (String file : new String[] {library("core"), library("job"), Built.ARCHIVE}) {
      assertThat(
              Shell.in(folder)
                  .with("ROOT", Built.ROOT)
                  .with("FILE", file)
                  .run("cmp \"$ROOT/$FILE\" \"my clone/$FILE\""))
          .isEqualTo(new Shell.Outcome(0, "", ""));
    }
  }

  /** The project gets a repository of its own, in which only core and its parent are Punctum's. */
  @Test
  void aProjectOnCoreAloneReconstructsWithoutSpark() {
    String out =
        Shell.in(folder)
            .with("ROOT", Built.ROOT)
            .with("VERSION", Built.VERSION)
            .with("CORE", Built.ROOT.resolve(library("core")))
            .with("CACHED", Path.of(System.getProperty("punctum.repository")).toUri())
            .ok(
                """
                core=repository/org/punctum/punctum-core/$VERSION
                parent=repository/org/punctum/punctum-parent/$VERSION
                mkdir -p $core $parent
                cp "$CORE" $core
                cp "$ROOT/core/pom.xml" $core/punctum-core-$VERSION.pom
                cp "$ROOT/pom.xml" $parent/punctum-parent-$VERSION.pom
                cached="<id>cached</id><url>$CACHED</url>"
                echo "<settings><profiles><profile><id>cached</id>
                  <repositories><repository>$cached</repository></repositories>
                  <pluginRepositories><pluginRepository>$cached</pluginRepository></pluginRepositories>
                  </profile></profiles></settings>" > settings.xml
                cp -R "$ROOT/docs/core-example" project
                mvn -B -q -s settings.xml -Pcached -Dmaven.repo.local=repository -f project/pom.xml \
                  compile org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath \
                  -Dmdep.outputFile="$PWD/classpath" >&2
                cat classpath; echo
                "$JAVA_HOME/bin/java" -cp "project/target/classes:$(cat classpath)" Example
                """);
    assertThat(out).contains("punctum-core").doesNotContain("spark", "hadoop", "scala", "/junit/");
    assertThat(out.lines().skip(1)).containsExactly("0.300 +0.400i", "-0.500 +0.200i");
  }

  /** Clones, by URL, a commit of the working tree as it is now. */
  private Shell cloned() {
    Shell shell = Shell.in(folder).with("ROOT", Built.ROOT);
    if (shell.run("git -C \"$ROOT\" rev-parse").exitCode() != 0) {
      SharedFiles.skipUnlessRequired("git, and a checkout");
    }
    shell.ok(
        """
        git init -q --bare origin.git
        git() { command git --git-dir origin.git --work-tree "$ROOT" "$@"; }
        git add -A
        git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -q -m test
        umask 002
        command git clone -q "file://$PWD/origin.git" 'my clone'
        """);
    return shell;
  }

  private static String library(String module) {
    return "%s/target/punctum-%s-%s.jar".formatted(module, module, Built.VERSION);
  }
}
