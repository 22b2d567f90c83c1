package org.punctum.job;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.punctum.core.contract.PublicApi;
import org.punctum.testkit.SharedFiles;

/** Holds the rules of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(
              "org.punctum.core", "org.punctum.datasets", "org.punctum.udfs", "org.punctum.job");

  @Test
  void coreUsesOnlyNumericalLibraries() {
    classes()
        .that()
        .resideInAPackage("org.punctum.core..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "org.punctum.core..",
            "java..",
            "org.jspecify..",
            "org.ejml..",
            "org.jtransforms..",
            "org.visnow.jlargearrays..",
            "org.apache.commons.rng..",
            "")
        .check(PRODUCT);
  }

  @Test
  void datasetsKnowsNoSpark() {
    forbid("datasets", "org.apache.spark..", "scala..", "org.punctum.udfs..", "org.punctum.job..");
  }

  @Test
  void udfsKnowsNoStorage() {
    forbid("udfs", "org.punctum.datasets..", "org.punctum.job..", "org.apache.parquet..");
  }

  @Test
  void onlyTheCommandLineKnowsPicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.punctum.job.cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.punctum.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void packagesAreNamedForTheDomain() {
    noClasses()
        .should()
        .resideInAnyPackage("..util..", "..utils..", "..impl..", "..common..")
        .check(PRODUCT);
  }

  @Test
  void oneNameMeansOneClass() {
    assertThat(
            PRODUCT.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void udfsHoldsOnlySqlFunctions() {
    classes()
        .that()
        .resideInAPackage("org.punctum.udfs..")
        .should()
        .resideInAPackage("org.punctum.udfs.sql")
        .check(PRODUCT);
    forbid("udfs", "org.apache.spark.rdd..", "org.apache.spark.api.java");
  }

  @Test
  void plansAndCommitsDoNotKnowTheirSource() {
    for (String layer : List.of("job.catalog", "job.plan", "job.gather", "job.reconstruct")) {
      forbid(layer, "org.punctum.job.ingest..", "org.punctum.datasets.detector..");
    }
  }

  /** The exceptions are three entry points and a base class. */
  @Test
  void aTypeIsPublicOnlyIfAnotherPackageUsesIt() {
    assertThat(
            PRODUCT.stream()
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> !type.isAnnotatedWith(PublicApi.class))
                .filter(
                    type ->
                        Stream.concat(
                                Stream.of(type),
                                PRODUCT.stream()
                                    .filter(
                                        inner -> inner.getName().startsWith(type.getName() + "$")))
                            .flatMap(used -> used.getDirectDependenciesToSelf().stream())
                            .allMatch(
                                use ->
                                    use.getOriginClass()
                                        .getPackageName()
                                        .equals(type.getPackageName())))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder("Main", "Cli", "PySparkEntry", "Output");
  }

  @Test
  void theManualListsExactlyThePublicApi() throws IOException {
    String page = Files.readString(SharedFiles.checkout().resolve("docs/api.md"));
    List<String> listed =
        Pattern.compile("(?m)^\\| `(org\\.punctum\\.[\\w.]+)`")
            .matcher(page)
            .results()
            .map(row -> row.group(1))
            .toList();
    assertThat(PRODUCT.stream().filter(type -> type.isAnnotatedWith(PublicApi.class)))
        .extracting(JavaClass::getName)
        .map(name -> name.replace('$', '.'))
        .containsExactlyInAnyOrderElementsOf(listed);
  }

  private static void forbid(String module, String... packages) {
    noClasses()
        .that()
        .resideInAPackage("org.punctum." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(PRODUCT);
  }
}
